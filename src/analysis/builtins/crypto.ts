// Unlike `Math.random`, these have no state that a program could work out, so how often they were called is no data.

import { ELEMENTS } from "../heap/keys.ts";
import { isObject } from "../heap/values.ts";
import { text, type Row } from "./invocation.ts";
import type { Table } from "./row.ts";

const getRandomValues: Row = (call) => {
  const { values, label } = call.arg(0);
  values.each((array) => {
    if (isObject(array) && (array.kind === "typed" || array.maybeTyped))
      call.op.raise(label, array.field(ELEMENTS).cell);
  });
  return call.arg(0);
};

export const crypto: Table = {
  crypto: { replacement: { name: "programCrypto" }, members: { getRandomValues, randomUUID: () => text() } },
};

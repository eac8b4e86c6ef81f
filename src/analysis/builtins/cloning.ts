import { Data } from "../heap/data.ts";
import { KEYS, VALUES } from "../heap/keys.ts";
import type { Kind } from "../heap/object.ts";
import { isObject } from "../heap/values.ts";
import { describe } from "../operations/calls.ts";
import { deepLabel } from "../operations/conversions.ts";
import { ownValues } from "../operations/entries.ts";
import { flowInto } from "../operations/flow.ts";
import { neverConstructed, type Row } from "./invocation.ts";
import { anyData } from "./json.ts";
import type { Table } from "./row.ts";

/** Their clones would be no data: an error's has a new stack, and the others have methods that data lacks. */
const UNLIKE_DATA: ReadonlySet<Kind> = new Set(["regexp", "buffer", "builtin", "promise", "generator", "timer", "url"]);

/** The clone has the label of all that was read. Its parts are shared as the original's are, so they are one region. */
const structuredClone: Row = (call) => {
  const { op } = call;
  const refuse = (what: string): void => op.refuse("unsupported-member", { name: `structuredClone ${what}` });
  const chains = op.heap.values();
  const reached = op.merge();
  flowInto(call.arg(0), reached);
  flowInto(ownValues(op, reached, false), reached);
  reached.values.each((object) => {
    if (!isObject(object)) return;
    if (UNLIKE_DATA.has(object.kind)) refuse(`of ${describe(object)}`);
    if (object.boxed) refuse("of a boxed primitive");
    if (object.kind === "map" || object.kind === "set" || object.data) {
      object.eachField(({ key, values }) => (key === KEYS || key === VALUES) && values.into(reached.values));
    }
    object.prototypes.into(chains);
  });
  chains.each((prototype) => {
    if (!isObject(prototype)) return;
    if (prototype.name === "Error.prototype") refuse("of an error");
    prototype.prototypes.into(chains);
  });
  call.arg(1).values.each((options) => isObject(options) && refuse("with options"));
  const clone = Data.made(op.heap);
  clone.shared = true;
  return anyData(op, deepLabel(op, reached, false), clone);
};

export const cloning: Table = {
  structuredClone: { row: neverConstructed("structuredClone", structuredClone), members: {} },
};

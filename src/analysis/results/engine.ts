// What the output must guard against, because it cannot choose its engine.

import type { Heap } from "../heap/heap.ts";
import type { Analysis } from "./model.ts";

/** The names that a later engine must not have added to a prototype, since the program reads them with no guard. */
export function assumedAbsent({ realm }: Heap, unguarded: ReadonlySet<unknown>): Analysis["assumedAbsent"] {
  const absent = [...realm.assumedAbsent].map(([owner, keys]): [string, string[]] => [
    owner,
    [...keys].filter((key) => unguarded.has(key)).sort(),
  ]);
  return new Map(absent.filter(([, keys]) => keys.length > 0));
}

const FLOAT_MAKERS = [
  "Float32Array",
  "Float64Array",
  "TypedArray",
  "DataView.prototype.setFloat32",
  "DataView.prototype.setFloat64",
];

/**
 * A NaN's bits show whether the engine had optimised the code that made it. Only another view of it could tell. Outside
 * data may be a float array, and so may its copies.
 */
export const seesFloatBits = ({ objects, realm }: Heap): boolean =>
  objects.some(
    ({ bytesRead, maybeTyped }) => bytesRead && (maybeTyped || FLOAT_MAKERS.some((name) => realm.isReached(name))),
  );

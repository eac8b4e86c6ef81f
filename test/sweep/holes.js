// Mended leaks, put back to show that the sweep can fail. They exist only here, as edits made while bundling.
//
// The first four were found by reading. The other ten were taken blindly: every tenth part of the way through the 78
// `leak` and `contained` cases that audit.md, borrowed.md, engine.md and library.md in fixtures/regressions then held.

import { patch } from "../properties/javascript/bundle.js";

const RUNTIME = "../runtime/";
const escaped = (text) => JSON.stringify(text).slice(1, -1);

/** By the name of the fixture that shows it: a file, a fragment that occurs in it once, and what replaces that. */
export const HOLES = {
  "apply with no argument list": [["analysis/builtins/functions.ts", "args.add(NO_ARGUMENTS);", ""]],
  "a bound built-in as toString": [
    ["analysis/operations/conversions.ts", "hint = key === Symbol.toPrimitive ?", "hint = true ?"],
  ],
  "a typed array under a key that only looks numeric": [
    ["analysis/heap/keys.ts", 'classifyKey(name) === "index" &&', 'name >= "0" &&'],
  ],
  "an options argument that is a built-in's object": [
    ["analysis/builtins/invocation.ts", "values, shapeOf(this.op, given, false),", "values,"],
  ],
  "a property of a bound function, on the console": [
    [
      "analysis/heap/summaries.ts",
      "object.shape.leadTo(summary.cell);",
      'object.shape.leadTo(summary.cell); if (object.callable?.kind === "bound") return;',
    ],
  ],
  "a static private brand": [
    ["analysis/constraints/classes.ts", "initialising.raise(BOTTOM, made.shape);", ""],
    [
      "analysis/constraints/expressions.ts",
      "SCALARS, shapeOf(op, v.operand(node.object, 0), true)",
      "SCALARS, v.operand(node.object, 0).label",
    ],
  ],
  "an item spliced into typed data, under another name": [
    ["analysis/builtins/list.ts", "if (borrowed &&", "if (false &&"],
  ],
  "a guess at a fixed property, caught as an error of reduce": [
    ["analysis/results/exceptions.ts", "site.once(inspect, () => (added = inspect(heap, site)));", ";"],
  ],
  "an object assigned to a typed array's key that is no index": [
    [`${RUNTIME}guards.ts`, 'classifyKey(key) === "scalar" || key in []', "key in []"],
  ],
  "an inherited record, walked by a reviver": [
    ["analysis/builtins/json.ts", "if (!isCallable(fn) || !mayUseThis(fn)) return;", "return;"],
  ],
  "a stand-in that only one caller reads": [
    ["generate/members.ts", 'out.callHelper("replaced", placed(value, at), ...replacements)', "replacements[0]"],
  ],
  "an error that quotes what is no function": [
    [`${RUNTIME}exceptions.ts`, 'throw typeof fn === "function" ?', "throw true ?"],
  ],
  "a join of the program's behind toString": [
    [
      "analysis/builtins/arrays.ts",
      'union(call.op, [invoke(call.op, call.self, "join", NO_ARGUMENTS), tagged(call)])',
      "text(call.convert(new List(call).items))",
    ],
  ],
  "a function's name, made enumerable": [
    ["analysis/builtins/descriptors.ts", "ownViewOf(op.heap, object, key).values.into(object.field(key).values);", ";"],
  ],
};

/** The sources that change when these holes are put back, by path. */
export function sourcesWith(names) {
  const sources = new Map();
  for (const name of names) {
    for (const [file, fragment, replacement] of HOLES[name]) {
      const edit = (...args) => patch(sources, `The hole "${name}"`, ...args);
      edit(file, fragment, replacement);
      // The compiler has its own copy of the runtime, as text.
      if (file.startsWith(RUNTIME)) edit("emit/runtime.generated.ts", escaped(fragment), escaped(replacement));
    }
  }
  return sources;
}

// What modules show of themselves: the main file's exports to the host, and namespace objects to each other.

import * as build from "../../core/build.ts";
import type * as Core from "../../core/tree.ts";
import type { Binding, Expression, Fn, Statement } from "../../core/tree.ts";
import type { DataLabels } from "../../policy/types.ts";
import type { Context } from "./context.ts";
import { portFor } from "./markers.ts";
import { valueOf } from "./references.ts";
import { isBinding } from "./scope.ts";

/** Makes an entry for each export of the main file, whose context this is. */
export function lowerEntries(cx: Context): void {
  const { program, diagnostics } = cx.shared;
  const functions = topLevelFunctions(program.main.body);
  for (const [name, meaning] of cx.module.allExports()) {
    if (meaning.kind === "absent") continue;
    const at = cx.module.placeOfExport(name);
    const target = isBinding(meaning) && functions.get(meaning);
    if (!target) diagnostics.report("export-not-function", at, { name });
    else if (program.policy.exports?.has(name) === false) diagnostics.report("unlisted-export", at, { name });
    else program.entries.push(entryFor(cx, name, meaning, target));
  }
}

/** The top-level variables that evidently hold a function. */
function topLevelFunctions(body: Statement[]): Map<Binding, Fn> {
  const functions = new Map<Binding, Fn>();
  for (const node of body) if (node.type === "FunctionDeclaration") functions.set(node.binding, node.fn);
  for (const node of body) {
    if (node.type !== "Declare" || node.binding.reassigned) continue;
    const { value } = node;
    const fn = value?.type === "Closure" ? value.fn : value?.type === "Variable" && functions.get(value.binding);
    if (fn) functions.set(node.binding, fn);
  }
  return functions;
}

function entryFor(cx: Context, name: string, binding: Binding, target: Fn): Core.Entry {
  const { at } = target;
  const { params = [], returns = 0 } = cx.shared.program.policy.exports?.get(name) ?? {};
  const labels = new Map<string, DataLabels>(params.map((labels, index) => [String(index), labels]));
  const port = portFor(cx, "export", name, labels.set("*", "?"), at);
  const reply = (threw: boolean, value: Expression): Statement =>
    build.returns(build.send({ kind: "reply", port, threw }, returns, value, at), at);

  const fn = cx.nest("arrow", "", at, (fn) => {
    const args = build.spread({ type: "Receive", at, port, optional: false }, at);
    const call = build.call(cx.read(binding, at), [args], at);
    const given = cx.shared.hasPromises ? build.awaiting(call, at) : call;
    const [run, result] = cx.save(build.intrinsic("copy", [given], at));
    const error = cx.generate("let", "error", at);
    const body = [reply(true, build.intrinsic("describe", [build.variable(error, at)], at))];
    fn.body = [
      { type: "Try", at, block: [build.evaluate(run)], handler: { binding: error, body } },
      reply(false, result()),
    ];
  });
  const names = target.params.map(({ sourceName }) => sourceName);
  // Patterns all have one name.
  const distinct = names.map((name, index) => (names.indexOf(name) === index ? name : target.params[index].name));
  return { port, returns, params: distinct, fn };
}

/** Declares each namespace that is used as a value, as a frozen object of getters. */
export function declareNamespaces(cx: Context): Statement[] {
  const statements: Statement[] = [];
  // A getter may add a namespace, which this loop then reaches.
  for (const [module, binding] of cx.shared.namespaces) {
    const { at } = binding;
    const exports = module.allExports().sort(([a], [b]) => (a < b ? -1 : 1));
    const properties = exports.map(([name, meaning]): Core.Property => {
      const fn = cx.nest("method", `get ${name}`, at, (fn) =>
        fn.body.push(build.returns(valueOf(cx, meaning, at), at)),
      );
      return { type: "Property", at, kind: "get", key: build.named(name), value: build.closure(fn, at) };
    });
    const freeze = build.get(build.global("Object", at), build.named("freeze"), at);
    statements.push(
      build.declare(binding, build.call(freeze, [{ type: "Object", at, properties, bare: true }], at), at),
    );
  }
  return statements;
}

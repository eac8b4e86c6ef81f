// What modules show of themselves: the main file's exports to the host, and namespace objects to each other.

import * as build from "../../core/build.ts";
import type * as Core from "../../core/tree.ts";
import type { Binding, Expression, Fn, Statement } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { DataLabels } from "../../policy/types.ts";
import type { Context } from "./context.ts";
import { portFor } from "./markers.ts";
import { valueOf } from "./references.ts";
import { isBinding } from "./scope.ts";

/** What the text shows a variable to hold. */
type Evident = Fn | "data" | "class";

/** Makes an entry for each export of the main file, whose context this is. */
export function lowerEntries(cx: Context): void {
  const { program, diagnostics, exportKinds } = cx.shared;
  const isCommonJs = cx.source.format === "commonjs";
  const offered = cx.module.offered();
  const evident = evidentValues(program.main.body);
  for (const { taken, assigned } of cx.shared.demands.keys())
    for (const [name, fn] of assigned ?? []) if (fn && taken.has(name)) evident.set(taken.get(name)!, fn);
  for (const [name, meaning] of offered) {
    if (meaning.kind === "absent") continue;
    const at = cx.module.placeOfExport(name);
    if (!isBinding(meaning)) {
      diagnostics.report("export-left-out", at, { name, reason: "opaque" });
      continue;
    }
    const shown = evident.get(meaning);
    const target = typeof shown === "object" ? shown : undefined;
    const kind = target ? "function" : ((shown as Core.ExportKind | undefined) ?? exportKinds?.get(name));
    const isListed = program.policy.exports?.has(name) !== false;
    if (!kind) {
      if (!exportKinds) program.entries.push(entryFor(cx, "probe", name, meaning, at));
    } else if (kind === "function") {
      if (isListed) program.entries.push(entryFor(cx, kind, name, meaning, target?.at ?? at, target));
      else diagnostics.report("unlisted-export", at, { name });
    } else if (isCommonJs && (name === "__esModule" || (name === "default" && kind !== "class"))) {
      // These only hold and mark the others.
    } else if (kind === "data" && isListed) program.entries.push(entryFor(cx, kind, name, meaning, at));
    else diagnostics.report("export-left-out", at, { name, reason: kind === "data" ? "unlisted" : kind });
  }
}

function evidentValues(body: Statement[]): Map<Binding, Evident> {
  const values = new Map<Binding, Evident>();
  for (const node of body) if (node.type === "FunctionDeclaration") values.set(node.binding, node.fn);
  for (const node of body) {
    if (node.type !== "Declare" || node.binding.reassigned || !node.value) continue;
    const { binding, value } = node;
    if (value.type === "Closure") values.set(binding, value.fn);
    else if (value.type === "Class") values.set(binding, "class");
    else if (value.type === "Literal") values.set(binding, "data");
    else if (value.type === "Variable" && values.has(value.binding)) values.set(binding, values.get(value.binding)!);
  }
  return values;
}

function entryFor(
  cx: Context,
  kind: Core.Entry["kind"],
  name: string,
  binding: Binding,
  at: Span,
  target?: Fn,
): Core.Entry {
  const { params = [], returns = 0 } = cx.shared.program.policy.exports?.get(name) ?? {};
  const labels = new Map<string, DataLabels>(params.map((labels, index) => [String(index), labels]));
  const port = portFor(cx, "export", name, labels.set("*", "?"), at);
  const reply = (threw: boolean, value: Expression): Statement =>
    build.returns(build.send({ kind: "reply", port, threw }, returns, value, at), at);

  const fn = cx.nest("arrow", "", at, (fn) => {
    let given: Expression = cx.read(binding, at);
    if (kind === "probe") return void fn.body.push(build.returns(given, at));
    if (kind === "function") {
      const call = build.call(given, [build.spread({ type: "Receive", at, port, optional: false }, at)], at);
      given = cx.shared.hasPromises ? build.awaiting(call, at) : call;
    }
    const [run, result] = cx.save(build.intrinsic("copy", [given], at));
    const error = cx.generate("let", "error", at);
    const body = [reply(true, build.intrinsic("describe", [build.variable(error, at)], at))];
    fn.body = [
      { type: "Try", at, block: [build.evaluate(run)], handler: { binding: error, body } },
      reply(false, result()),
    ];
  });
  const written = target?.params ?? [];
  const names = written.map(({ sourceName }) => sourceName);
  // Patterns all have one name.
  const distinct = names.map((name, index) => (names.indexOf(name) === index ? name : written[index].name));
  return { kind, port, returns, params: distinct, fn };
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
    statements.push(
      build.declare(
        binding,
        build.callStatic("Object", "freeze", [{ type: "Object", at, properties, bare: true }], at),
        at,
      ),
    );
  }
  return statements;
}

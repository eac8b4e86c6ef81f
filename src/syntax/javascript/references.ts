// Names in expressions: variables, globals, `this` and its kin, and the fixed paths that stand for something else.

import type * as Js from "acorn";
import { literal, newBinding } from "../../core/build.ts";
import type * as Core from "../../core/tree.ts";
import type { Binding, Expression } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Context, Located } from "./context.ts";
import { markerNamed } from "./link.ts";
import { consoleFunction, misusedMarker } from "./markers.ts";
import { demand, requireFunction } from "./require.ts";
import { isBinding, type Meaning } from "./scope.ts";
import { lowerGlobal } from "./world.ts";

/** Globals that lower to literals, and so print as their names. */
export const CONSTANTS: ReadonlyMap<string, number | undefined> = new Map([
  ["undefined", undefined],
  ["NaN", NaN],
  ["Infinity", Infinity],
]);

export function meaningOf(cx: Context, name: string): Meaning | undefined {
  const { fn } = cx.receiver;
  if (name === "arguments" && fn) return (fn.arguments ??= newBinding("arguments", name, fn, fn.at));
  return (
    cx.scope.lookup(name) ?? cx.shared.prelude?.exported(name) ?? (name === "console" ? { kind: "console" } : undefined)
  );
}

/** The meaning of a member of something special, if that too is known at compile time. */
export function memberOf(cx: Context, meaning: Meaning, name: string): Meaning | undefined {
  if (meaning === cx.wrapper?.module && name === "require") return { kind: "require" };
  switch (meaning.kind) {
    case "namespace":
      return meaning.module.exported(name) ?? { kind: "absent" };
    case "markers":
      return markerNamed(name);
    case "marker":
      return meaning.name === "host" ? { kind: "host-function", name } : undefined;
    case "console":
      return { kind: "console-method", name };
    case "require":
      if (name !== "main") return { kind: "require-member", name };
      return cx.shared.mainModule!.source.lazy ? demand(cx, cx.shared.mainModule!).record : { kind: "absent" };
    default:
      return undefined;
  }
}

export function valueOf(cx: Context, meaning: Meaning, node: Located): Expression {
  const at = cx.at(node);
  if (isBinding(meaning)) return cx.read(meaning, at);
  switch (meaning.kind) {
    case "namespace": {
      const { namespaces, program } = cx.shared;
      const binding =
        namespaces.get(meaning.module) ?? newBinding("const", program.names.fresh("ns"), program.main, at);
      namespaces.set(meaning.module, binding);
      return cx.read(binding, at);
    }
    case "marker":
      return misusedMarker(cx, meaning.name, node);
    case "markers":
      return cx.refuse("marker-misuse", node, { name: "penstock.*", usage: 'penstock.input("name")' });
    case "host-function":
      return misusedMarker(cx, "host", node);
    case "console":
      return cx.refuse("console-misuse", node, { what: "Using `console` as a value" });
    case "console-method":
      return consoleFunction(cx, meaning.name, node);
    case "require":
      return requireFunction(cx, node);
    case "require-member":
      return cx.refuse("dynamic-require", node, { what: `\`require.${meaning.name}\`` });
    case "constant":
      return literal(meaning.value, at);
    case "unsupported":
      return cx.refuse("unsupported-import", node, { specifier: meaning.specifier });
    case "capture-stack-trace":
    case "absent":
      return literal(undefined, at);
  }
}

export function lowerIdentifier(cx: Context, node: Js.Identifier): Expression {
  const { name } = node;
  const meaning = meaningOf(cx, name);
  if (meaning) return valueOf(cx, meaning, node);
  if (CONSTANTS.has(name)) return literal(CONSTANTS.get(name), cx.at(node));
  switch (name) {
    case "require":
    case "module":
    case "exports":
    case "__filename":
    case "__dirname":
      return cx.refuse("commonjs", node, { what: `\`${name}\`` });
    default:
      return lowerGlobal(cx, node);
  }
}

/** The variable that an assignment names. After an error it is a stand-in. */
export function assignable(cx: Context, node: Js.Identifier): Binding {
  const { name } = node;
  const meaning = cx.scope.lookup(name);
  if (!meaning) {
    if (name === "exports") cx.refuse("commonjs", node, { what: "`exports`" });
    else cx.refuse("undeclared-assignment", node, { name });
  } else if (!isBinding(meaning) || cx.scope.isImport(name)) {
    cx.refuse("constant-assignment", node, { name, what: "an import" });
  } else if (meaning.kind === "const" || meaning.kind === "self") {
    const what = meaning.kind === "const" ? "a constant" : "the name of the function or class around it";
    cx.refuse("constant-assignment", node, { name, what });
  } else return cx.mention(meaning);
  return cx.temp(cx.at(node));
}

export function thisBinding(cx: Context): Binding | undefined {
  const { holder } = cx.receiver;
  const { wrapper, shared } = cx;
  if (!holder) {
    if (!wrapper) return undefined;
    const { owner, at } = wrapper.exports;
    return cx.mention((wrapper.this ??= newBinding("const", shared.program.names.fresh("self"), owner, at)));
  }
  const owner = "construct" in holder ? holder.construct.parent! : holder;
  return cx.mention((holder.this ??= newBinding("this", "this", owner, holder.at)));
}

export function lowerThis(cx: Context, at: Span): Expression {
  const binding = thisBinding(cx);
  return binding ? cx.read(binding, at) : literal(undefined, at);
}

export function lowerNewTarget(cx: Context, at: Span): Expression {
  const { fn } = cx.receiver;
  for (let inner = cx.frame.fn; fn && inner !== fn; inner = inner.parent!) {
    if (inner.async) return cx.refuse("misplaced-pause", at, { what: "`new.target` in an async arrow" });
  }
  return fn ? cx.read((fn.newTarget ??= newBinding("new.target", "new.target", fn, at)), at) : literal(undefined, at);
}

export function lowerSuper(cx: Context, node: Js.Super): Core.Super | Expression {
  const { home } = cx.receiver;
  if (!home) return cx.refuse("super-in-object", node, {});
  const at = cx.at(node);
  return { type: "Super", at, home: home.class, static: home.static, this: cx.read(thisBinding(cx)!, at) };
}

// Names in expressions: variables, globals, `this` and its kin, and the fixed paths that stand for something else.

import type * as Js from "acorn";
import { binary, conditional, get, literal, named, newBinding, sequence } from "../../core/build.ts";
import type * as Core from "../../core/tree.ts";
import type { Binding, Expression, Fn } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import { readVariable } from "./aliases.ts";
import { consoleFunction, consoleObject } from "./console.ts";
import type { Context, Located } from "./context.ts";
import { markerNamed } from "./link.ts";
import { misusedMarker } from "./markers.ts";
import { demand, requireFunction } from "./require.ts";
import { isBinding, type Meaning } from "./scope.ts";
import { globalObject, lowerGlobal, throwing } from "./world.ts";

/** Globals that lower to literals, and so print as their names. */
export const CONSTANTS: ReadonlyMap<string, number | undefined> = new Map([
  ["undefined", undefined],
  ["NaN", NaN],
  ["Infinity", Infinity],
]);

export function meaningOf(cx: Context, name: string): Meaning | undefined {
  const { fn } = cx.receiver;
  const found = cx.scope.lookup(name) ?? cx.shared.prelude?.exported(name);
  if (name === "arguments" && fn && !(found && isBinding(found) && isWithin(found.owner, fn))) return argumentsOf(fn);
  if (found) return found;
  if (name === "console") return { kind: "console" };
  const { implicitGlobals, globals } = cx.shared;
  return implicitGlobals.has(name) && !globals.has(name) && !GIVEN.test(name) ? { kind: "implicit", name } : undefined;
}

/** The other names that exist without a declaration. */
const GIVEN = /^(?:undefined|NaN|Infinity|global|globalThis|arguments|eval|require|module|exports|__\w+name)$/;

const isWithin = (inner: Fn | undefined, fn: Fn): boolean => inner === fn || (!!inner && isWithin(inner.parent, fn));

export const argumentsOf = (fn: Fn): Binding => (fn.arguments ??= newBinding("arguments", "arguments", fn, fn.at));

/** The meaning of a member of something special, if that too is known at compile time. */
export function memberOf(cx: Context, meaning: Meaning, name: string): Meaning | undefined {
  if (meaning === cx.wrapper?.module && name === "require") return { kind: "require" };
  if (meaning.kind === "arguments" && cx.receiver.coerces && name === "callee") return { kind: "callee" };
  switch (meaning.kind) {
    case "namespace":
      return meaning.module.exported(name) ?? { kind: "absent" };
    case "exports":
      return name === "default" ? meaning.take(name) : undefined;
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
  const { wrapper } = cx;
  if (wrapper?.probing && (meaning === wrapper.module || meaning === wrapper.exports) && !meaning.reassigned)
    return { ...cx.read(meaning, at), probed: true };
  if (isBinding(meaning)) return readVariable(cx, meaning, at);
  switch (meaning.kind) {
    case "namespace": {
      const { namespaces, program } = cx.shared;
      const binding =
        namespaces.get(meaning.module) ?? newBinding("const", program.names.fresh("ns"), program.main, at);
      namespaces.set(meaning.module, binding);
      return cx.read(binding, at);
    }
    case "exports":
      return cx.read(meaning.whole, at);
    case "live":
      // A call of it has no receiver.
      return sequence([literal(0, at), get(cx.read(meaning.whole, at), named(meaning.name), at)], at);
    case "marker":
      return misusedMarker(cx, meaning.name, node);
    case "markers":
      return cx.refuse("marker-misuse", node, { name: "penstock.*", usage: 'penstock.input("name")' });
    case "host-function":
      return misusedMarker(cx, "host", node);
    case "console":
      return consoleObject(cx, at);
    case "console-method":
      return consoleFunction(cx, meaning.name, node);
    case "implicit": {
      const exists = binary("in", literal(meaning.name, at), globalObject(cx, at), at);
      const missing = throwing(cx, "ReferenceError", `${meaning.name} is not defined`, node);
      return conditional(exists, get(globalObject(cx, at), named(meaning.name), at), missing, at);
    }
    case "callee":
      return cx.refuse("sloppy-mode", node, { what: "`arguments.callee`", instead: "Give the function a name." });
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

export function thisBinding(cx: Context): Binding | undefined {
  const { holder } = cx.receiver;
  const { wrapper, shared } = cx;
  if (!holder) {
    if (!wrapper) return undefined;
    const { owner, at } = wrapper.exports;
    return cx.mention((wrapper.this ??= newBinding("const", shared.selfName, owner, at)));
  }
  const owner = "construct" in holder ? holder.construct.parent! : holder;
  return cx.mention((holder.this ??= newBinding("this", "this", owner, holder.at)));
}

export function lowerThis(cx: Context, at: Span): Expression {
  const { fn, coerces } = cx.receiver;
  if (coerces) return cx.read((fn!.receiver ??= newBinding("const", cx.shared.selfName, fn!, fn!.at)), at);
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

export function lowerSuper(cx: Context, node: Js.Super): Core.Super {
  const { of: home, static: isStatic } = cx.receiver.home!;
  const at = cx.at(node);
  if (home.type === "Object") home.owner = cx.receiver.fn!.parent;
  return { type: "Super", at, home, static: isStatic, this: cx.read(thisBinding(cx)!, at) };
}

/** A variable that holds the class, for code inside it. */
export function classBinding(cx: Context, home: Core.Class): Binding {
  return cx.mention(
    (home.self ??= newBinding("self", cx.shared.program.names.fresh("Class"), home.construct.parent!, home.at)),
  );
}

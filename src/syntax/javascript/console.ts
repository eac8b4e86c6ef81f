// The console. Each call of a method is an output.

import * as build from "../../core/build.ts";
import type * as Core from "../../core/tree.ts";
import type { Expression, Statement } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Context, Located } from "./context.ts";

const PRINTING =
  "log info warn error debug table dir dirxml group groupCollapsed groupEnd assert count countReset clear";
const METHODS: ReadonlySet<string> = new Set(PRINTING.split(" "));
/** These read the clock or the stack. */
const REFUSED = ["time", "timeEnd", "timeLog", "trace"];

export function consoleCall(cx: Context, method: string, args: Expression, node: Located): Expression {
  if (!METHODS.has(method)) return cx.refuse("console-misuse", node, { what: `\`console.${method}\`` });
  const at = cx.at(node);
  const copies = build.intrinsic("snapshot", [args], at);
  return build.send({ kind: "console", method }, cx.shared.program.policy.console, copies, at);
}

/** A console method as a value, as in `list.forEach(console.log)`. */
export function consoleFunction(cx: Context, method: string, node: Located): Expression {
  const at = cx.at(node);
  const fn = cx.nest("arrow", method, at, (fn) => {
    fn.rest = cx.generate("param", "args", at);
    const args = build.array([build.spread(build.variable(fn.rest, at), at)], at);
    fn.body = [build.returns(consoleCall(cx, method, args, node), at)];
  });
  return build.closure(fn, at);
}

export function consoleObject(cx: Context, at: Span): Expression {
  const { shared } = cx;
  shared.console ??= build.newBinding("const", shared.program.names.fresh("console"), shared.program.main, at);
  return cx.read(shared.console, at);
}

/** Declares the console as a value, if it is used as one. It is frozen, since a direct call would not see a change. */
export function declareConsole(cx: Context): Statement[] {
  const { console: binding, program } = cx.shared;
  if (!binding) return [];
  const { at } = binding;
  // A computed key may reach any member, so one that is refused is there only if the file names it.
  const named = REFUSED.filter((name) => new RegExp(`\\b${name}\\b`).test(at.file.text));
  const properties = [...METHODS, ...named].map((name): Core.Property => {
    return { type: "Property", at, kind: "init", key: build.named(name), value: consoleFunction(cx, name, at) };
  });
  const object: Expression = { type: "Object", at, properties, bare: false };
  // The main file's place keeps it from being left out with an `optional` module.
  return [build.declare(binding, build.callStatic("Object", "freeze", [object], at), program.main.at)];
}

// What it means to assign or delete a name.

import type * as Js from "acorn";
import * as build from "../../core/build.ts";
import type { Binding, Expression } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import { assignVariable } from "./aliases.ts";
import type { Context } from "./context.ts";
import { CONSTANTS, meaningOf } from "./references.ts";
import { isBinding } from "./scope.ts";
import { globalObject, isProbing, throwing } from "./world.ts";

/** The variable, if assigning the name does nothing but set it. */
export function plainVariable(cx: Context, { name }: Js.Identifier): Binding | undefined {
  const binding = assignable(cx, name);
  return binding && !cx.aliases.has(binding) ? cx.mention(binding) : undefined;
}

function assignable({ scope }: Context, name: string): Binding | undefined {
  const meaning = scope.lookup(name);
  if (!meaning || !isBinding(meaning) || scope.isImport(name)) return undefined;
  return meaning.kind === "const" || meaning.kind === "self" ? undefined : meaning;
}

export function assignName(cx: Context, node: Js.Identifier, value: Expression, at: Span): Expression {
  const { name } = node;
  const binding = assignable(cx, name);
  if (binding) return assignVariable(cx, binding, value, at);
  const meaning = meaningOf(cx, name);
  if (cx.sloppy && meaning?.kind === "implicit") return build.put(globalObject(cx, at), build.named(name), value, at);
  if (cx.sloppy && !meaning && CONSTANTS.has(name)) return value;
  if (cx.sloppy && meaning?.kind === "self" && meaning.owner.self === meaning) return value;
  return build.sequence([value, failure(cx, node)], at);
}

function failure(cx: Context, node: Js.Identifier): Expression {
  const { name } = node;
  const meaning = cx.scope.lookup(name);
  if (!meaning) {
    if (name === "exports") return cx.refuse("commonjs", node, { what: "`exports`" });
    const isAbsent = !cx.sloppy && !cx.shared.globals.has(name) && !meaningOf(cx, name);
    if (isAbsent && isProbing(cx)) return throwing(cx, "ReferenceError", `${name} is not defined`, node);
    return cx.refuse("undeclared-assignment", node, { name });
  }
  if (cx.wrapper && !isBinding(meaning))
    return cx.refuse("constant-assignment", node, { name, what: "fixed when the file is compiled" });
  if (cx.source.file.dependency) return throwing(cx, "TypeError", "Assignment to constant variable.", node);
  const what = meaning.kind === "self" ? "the name of the function or class around it" : "a constant";
  return cx.refuse("constant-assignment", node, { name, what: cx.scope.isImport(name) ? "an import" : what });
}

/** Only a script can write this. */
export function deleteName(cx: Context, node: Js.Identifier, at: Span): Expression {
  const { name } = node;
  const meaning = meaningOf(cx, name);
  if (meaning?.kind === "implicit") return { type: "Delete", at, object: globalObject(cx, at), key: build.named(name) };
  if (cx.scope.lookup(name) || name === "arguments") return build.literal(false, at);
  return cx.refuse("sloppy-mode", node, { what: "Deleting a global", instead: "Leave it as it is." });
}

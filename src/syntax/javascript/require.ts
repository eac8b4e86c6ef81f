// `require`, and the other names that Node gives to a CommonJS file.

import type * as Js from "acorn";
import * as build from "../../core/build.ts";
import type { Expression } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Context, Located } from "./context.ts";
import type { Module } from "./link.ts";
import { afterLoading, newLoader, type Demand } from "./loaders.ts";
import { constantText, memberName } from "./names.ts";
import type { Exports, Meaning } from "./scope.ts";
import { requestOf } from "./survey.ts";
import { answer, isProbing, throwing } from "./world.ts";

export function demand({ shared }: Context, module: Module): Demand {
  const { demands, program } = shared;
  if (!demands.has(module)) {
    const { file, format } = module.source;
    const at = file.span(0, file.text.length);
    const record = format === "commonjs" ? build.newGlobal(program, "var", "module", at) : undefined;
    demands.set(module, { loader: newLoader(program, record ? "commonjs" : "module", at), record });
  }
  return demands.get(module)!;
}

/** The `module.exports` of a CommonJS file, which is run if it has not been. */
export function exportsOf(cx: Context, module: Module, at: Span): Expression {
  const { loader, record } = demand(cx, module);
  return afterLoading(loader, build.get(build.variable(record!, at), build.named("exports"), at), at);
}

/** `valueOf` gives the value of an export. */
export function lowerRequire(
  cx: Context,
  node: Js.CallExpression,
  valueOf: (meaning: Meaning) => Expression,
): Expression {
  const specifier = constantText(node.arguments[0]);
  const target = node.arguments.length === 1 && specifier !== undefined && cx.source.required.get(specifier);
  if (!target) return refuseRequire(cx, node);
  if (target === "markers") return valueOf({ kind: "markers" });
  if (typeof target === "string") {
    if (isProbing(cx)) return throwing(cx, "Error", `Cannot find module '${specifier}'`, node, "MODULE_NOT_FOUND");
    if (target === "unsupported") return cx.refuse("unsupported-import", node, { specifier });
    return cx.refuse("unloadable-module", node, { specifier, reason: "It cannot be found." });
  }
  if ("reason" in target) return cx.refuse("unloadable-module", node, { specifier, reason: target.reason });

  const module = cx.module.moduleOf(target);
  if (target.format === "commonjs") return exportsOf(cx, module, cx.at(node));
  if (target.format === "json") return valueOf(module.exported("default")!);
  const whole = module.exported("module.exports");
  const value = valueOf(
    whole && whole.kind !== "unsupported" ? whole : { kind: "namespace", module: asRequired(module) },
  );
  return afterLoading(demand(cx, module).loader, value, cx.at(node));
}

const refuseRequire = (cx: Context, node: Located): Expression =>
  cx.refuse("dynamic-require", node, { what: "`require` of anything but one string literal" });

/** Passing it around is harmless, as bundles do with a `require` that they never call. */
export function requireFunction(cx: Context, node: Located): Expression {
  const at = cx.at(node);
  const { wrapper, shared } = cx;
  const make = (): Expression => {
    const refusal = (): Expression =>
      cx.refuse("dynamic-require", at, { what: "Calling `require` through a variable" });
    return build.closure(
      cx.nest("arrow", "require", at, (fn) => fn.body.push(build.evaluate(refusal()))),
      at,
    );
  };
  if (!wrapper) return make();
  wrapper.require ??= build.newGlobal(shared.program, "var", "require", at);
  return build.logical("??", cx.read(wrapper.require, at), build.assign(wrapper.require, make(), at), at);
}

/** A UMD wrapper may hand `require` to a parameter of that name. Gives a test of whether `callee` is that function. */
export function isHandedRequire(cx: Context, callee: Expression, node: Js.CallExpression): Expression | undefined {
  const target = node.arguments.length === 1 && cx.source.required.get(requestOf(node)!);
  if (!cx.wrapper?.require || typeof target !== "object") return undefined;
  return build.binary("===", callee, cx.read(cx.wrapper.require, callee.at), callee.at);
}

/** `require.main === module` guards a script's command line, which should count only in the main file. */
export function lowerMainTest(cx: Context, node: Js.Expression): Expression | undefined {
  if (!cx.wrapper || node.type !== "BinaryExpression" || !/^[=!]=/.test(node.operator)) return undefined;
  const means = (part: Js.AnyNode): Meaning | undefined =>
    part.type === "Identifier" ? cx.scope.lookup(part.name) : undefined;
  const sides = [node.left, node.right];
  const isMain = (part: Js.AnyNode): boolean =>
    part.type === "MemberExpression" && means(part.object)?.kind === "require" && memberName(part) === "main";
  if (!sides.some(isMain) || !sides.map(means).includes(cx.wrapper.module)) return undefined;
  return answer(cx, (cx.module === cx.shared.mainModule) === node.operator.startsWith("="), cx.at(node));
}

/** Node marks the namespace of a module that has a default export, for code that was compiled from `import`. */
function asRequired(module: Module): Exports {
  if (!module.exported("default") || module.exported("__esModule")) return module;
  const mark: Meaning = { kind: "constant", value: true };
  return (module.marked ??= {
    exported: (name) => (name === "__esModule" ? mark : module.exported(name)),
    allExports: () => [...module.allExports(), ["__esModule", mark]],
  });
}

// The `import` declarations of a CommonJS file, as calls of `require`, as TypeScript writes them.

import type * as Js from "acorn";
import * as build from "./build.ts";
import type { Reduction, Statement } from "./reduction.ts";
import { importedBy } from "./tree.ts";

/** Each use of an imported name becomes a read of the module's property, so that it stays live. */
export function asRequire(r: Reduction, node: Js.ImportDeclaration, callees: ReadonlySet<Js.Node>): Statement[] {
  const required = (): Js.Expression =>
    build.call(build.identifier("require", node), [{ ...node.source }], node.source);
  if (node.specifiers.length === 0) return [build.evaluate(required())];
  if (node.source.value === "penstock") {
    return node.specifiers.map((part) => {
      const name = importedBy(part);
      return build.define(part.local, name === undefined ? required() : build.member(required(), name), part);
    });
  }

  const alias = r.fresh("imported");
  const out = [build.define(build.identifier(alias, node), required(), node)];
  for (const part of node.specifiers) {
    const name = importedBy(part);
    const uses = r.scope.names.get(part.local.name)!.uses ?? [];
    // Only a namespace that is used whole needs an object of its own.
    const isWhole = ({ end }: Js.Node): boolean => r.text[end] !== "." || r.text.startsWith("default", end + 1);
    if (name === undefined && uses.some(isWhole))
      out.push(build.define(part.local, withDefault(alias, part, true), part));
    for (const use of uses) {
      if (name === undefined && isWhole(use)) continue;
      const holder = name === "default" ? withDefault(alias, use, false) : build.identifier(alias, use);
      const value = name === undefined ? holder : build.member(holder, name, use);
      // A call of it has no receiver.
      const expressions = [build.constant(0, use), value];
      Object.assign(use, callees.has(use) ? build.make("SequenceExpression", use, { expressions }) : value);
    }
  }
  return out;
}

/** The module if it stands for an ES module, or else an object whose `default` it is, which `copies` its members. */
function withDefault(alias: string, at: Js.Node, copies: boolean): Js.Expression {
  const module = (): Js.Identifier => build.identifier(alias, at);
  const marked = build.member(module(), "__esModule");
  const alternate = build.object([["default", module()]], at);
  if (copies) alternate.properties.unshift(build.make("SpreadElement", at, { argument: module() }));
  return build.make("ConditionalExpression", at, {
    test: build.make("LogicalExpression", at, { operator: "&&", left: module(), right: marked }),
    consequent: module(),
    alternate,
  });
}

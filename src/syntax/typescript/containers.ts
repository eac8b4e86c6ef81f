// Enums and namespaces. Each is an object in a constant, to which later declarations of the name add.

import type * as Js from "acorn";
import { declaredNames, varNames } from "../javascript/scope.ts";
import * as build from "./build.ts";
import { enumScope } from "./constants.ts";
import { syntaxError, type Reduction, type Statement } from "./reduction.ts";
import { isExported, isVariable, Scope, valuesOf } from "./scopes.ts";
import { declarationOf, nameOf, statementsOf, type Enum, type Extras, type Namespace, type Node } from "./tree.ts";

/** Declares the variable of an enum or a namespace, unless it has one, and says whether its object is `initial`. */
function open(r: Reduction, node: Node, id: Js.Identifier, initial: Js.Expression, out: Statement[]): boolean {
  const entity = r.scope.names.get(id.name)!;
  const { home } = entity;
  entity.home = r.scope;
  if (!home) out.push(build.define(id, initial, node));
  else if (home !== r.scope && r.scope.container) {
    // An earlier declaration of the enclosing namespace made it.
    out.push(build.define(id, build.member(build.identifier(r.scope.container.alias, id), id.name), node));
  }
  return !home;
}

/** Runs `body` with the object in a parameter, which no name of the program's can shadow. */
function enclose(node: Node, id: Js.Identifier, alias: string, body: Statement[]): Statement {
  const fill = build.make("ArrowFunctionExpression", node, {
    params: [build.identifier(alias, id)],
    body: build.make("BlockStatement", node, { body: body as Js.Statement[] }),
    expression: false,
    generator: false,
    async: false,
  });
  return build.evaluate(build.call(fill, [build.identifier(id.name, id)], node));
}

export function reduceEnum(r: Reduction, node: Enum & Extras): Statement[] {
  if (node.declare) return [];
  const alias = r.fresh(node.id.name);
  const inside = enumScope(r.scope, node, alias);
  const valueOf = (name: string): string | number | undefined => inside.container!.members.get(name)!.value;

  // The analysis knows more of a literal than of an object that is filled in.
  const isConstant = node.members.every(({ id }) => valueOf(nameOf(id)) !== undefined);
  const entries = (isConstant ? node.members : []).flatMap(({ id }): [string, Js.Expression][] => {
    const [name, value] = [nameOf(id), valueOf(nameOf(id))!];
    const forward: [string, Js.Expression] = [name, build.constant(value, id)];
    return typeof value === "string" ? [forward] : [forward, [String(value), build.constant(name, id)]];
  });
  const out: Statement[] = [];
  if (open(r, node, node.id, build.object(entries, node), out) && isConstant) return out;

  const body = node.members.flatMap((member, index): Statement[] => {
    const { id, initializer } = member;
    const [name, known] = [nameOf(id), valueOf(nameOf(id))];
    const slot = (key: string | Js.Expression): Js.MemberExpression => build.member(build.identifier(alias, id), key);
    let value: Js.Expression;
    if (known !== undefined) value = build.constant(known, id);
    else if (initializer) value = r.within(inside, () => r.expression(initializer));
    else if (typeof valueOf(nameOf(node.members[index - 1].id)) === "string") {
      throw syntaxError("An enum member after a string must have a value", id);
    } else value = build.binary("+", slot(nameOf(node.members[index - 1].id)), build.constant(1, id));

    const forward = build.assign(slot(name), value, member);
    const reverse = build.assign(slot(slot(name)), build.constant(name, id), member);
    if (known !== undefined) return typeof known === "string" ? [forward] : [forward, reverse];
    // A string has no reverse mapping, and a constant of another file may be one.
    const kind = build.make("UnaryExpression", id, { operator: "typeof", prefix: true, argument: slot(name) });
    const test = build.binary("!==", kind, build.constant("string", id));
    return [forward, build.make("IfStatement", member, { test, consequent: reverse })];
  });
  return [...out, enclose(node, node.id, alias, body)];
}

export function reduceNamespace(r: Reduction, node: Namespace): Statement[] {
  const [id] = valuesOf(node);
  if (!id) return [];
  const out: Statement[] = [];
  open(r, node, id, build.object([], node), out);
  const alias = r.fresh(id.name);
  const inside = new Scope(r.scope, { alias, members: r.scope.names.get(id.name)!.members! });
  const statements = statementsOf(node);
  inside.declare(varNames(statements.filter((statement) => !isExported(statement)) as Js.AnyNode[]));
  const body = r.within(inside, () => r.statements(statements));
  const stray = body.find(({ type }) => /^(?:Import|Export)/.test(type));
  if (stray) throw syntaxError("A namespace can only export declarations", stray);
  return [...out, enclose(node, id, alias, body)];
}

/** What a namespace exports: the declaration, then an assignment of each of its names to the object `alias`. */
export function reduceMember(r: Reduction, statement: Node, alias: string): Statement[] {
  const node = declarationOf(statement);
  if (node.type === "VariableDeclaration" && isVariable(node) && !node.declare) {
    return node.declarations.flatMap((declarator) => {
      const { id, init } = declarator;
      return init ? build.assign(r.expression<Js.Pattern>(id), r.expression(init), declarator) : [];
    });
  }
  r.carryComments(statement, node, false);
  return r.statement(node).flatMap((reduced) => [reduced, ...publish(reduced, alias)]);
}

export function publish(node: Statement, alias: string): Statement[] {
  const ids = node.type === "VariableDeclaration" ? declaredNames(node) : "id" in node ? [node.id] : [];
  return ids.map((id) => build.assign(build.member(build.identifier(alias, id), id.name), { ...id }, id));
}

import type * as Js from "acorn";
import { propertyName } from "../javascript/names.ts";
import * as build from "./build.ts";
import { syntaxError, type Reduction } from "./reduction.ts";
import { childrenOf, uncast, type Node, type NodeOf, type ParameterProperty } from "./tree.ts";

type Member = Js.ClassBody["body"][number];

/** Fields are defined as JavaScript defines them, which is TypeScript's way from the target ES2022 on. */
export function reduceMembers(r: Reduction, node: Js.Class): Member[] {
  const members: Node[] = node.body.body;
  const kept = members.filter((member, index) => {
    if (member.accessor) r.refuse("accessor", member);
    if (member.type === "TSIndexSignature" || member.declare || member.abstract) return false;
    if (member.type !== "MethodDefinition" || member.value.body) return true;
    const next = members.at(index + 1);
    // The next signature of an overloaded method, or else its body.
    if (next?.type === "MethodDefinition" && keyOf(next) === keyOf(member)) r.carryComments(member, next, false);
    return false;
  });
  const construct = kept.find(
    (member): member is NodeOf<"MethodDefinition"> =>
      member.type === "MethodDefinition" && member.kind === "constructor",
  );
  const fields = construct ? takeProperties(r, construct.value, Boolean(node.superClass), kept) : [];
  return [...fields, ...kept.map((member) => r.expression<Member>(member))];
}

const keyOf = ({ key, computed }: Js.MethodDefinition): string | undefined => propertyName(key, computed);

const idOf = ({ parameter }: ParameterProperty): Js.Identifier =>
  (parameter.type === "AssignmentPattern" ? parameter.left : parameter) as Js.Identifier;

/** Turns each parameter property into a parameter, an assignment, and a field, which it gives. */
function takeProperties(r: Reduction, fn: Js.FunctionExpression, derived: boolean, members: Node[]): Member[] {
  const params: Node[] = fn.params;
  const properties = params.filter((param) => param.type === "TSParameterProperty");
  if (properties.length === 0) return [];
  for (const property of properties) {
    if (idOf(property).type !== "Identifier") throw syntaxError("A parameter property cannot be a pattern", property);
    property.parameter.start = idOf(property).start;
    r.carryComments(property, property.parameter, true);
    params[params.indexOf(property)] = property.parameter;
  }
  const names = new Set(properties.map((property) => idOf(property).name));
  for (const member of members) {
    if (member.type === "PropertyDefinition" && !member.static && member.value) refuseReads(r, member.value, names);
  }

  const assignments = properties.map((property) => {
    const id = idOf(property);
    const target = build.member(build.make("ThisExpression", id, {}), id.name);
    return build.assign(target, build.identifier(id.name, id), id);
  });
  const { body } = fn.body;
  const start = body.findIndex(isSuperCall) + 1;
  if (derived && start === 0)
    throw syntaxError("With a parameter property, `super(…)` must be a statement of the constructor itself", fn);
  body.splice(start, 0, ...assignments);
  return properties.map((property) => {
    const key = build.identifier(idOf(property).name, idOf(property));
    return build.make("PropertyDefinition", property, { key, value: null, computed: false, static: false });
  });
}

const isSuperCall = (node: Js.Statement): boolean =>
  node.type === "ExpressionStatement" &&
  node.expression.type === "CallExpression" &&
  node.expression.callee.type === "Super";

/** Such a read gives the argument or `undefined`, by an option in a tsconfig.json that is not read. */
function refuseReads(r: Reduction, node: Node, names: Set<string>): void {
  if (/Function|^Class/.test(node.type)) return;
  if (node.type === "MemberExpression" && uncast(node.object).type === "ThisExpression" && !node.computed) {
    if (node.property.type === "Identifier" && names.has(node.property.name)) r.refuse("early-property", node);
  }
  for (const child of childrenOf(node)) refuseReads(r, child, names);
}

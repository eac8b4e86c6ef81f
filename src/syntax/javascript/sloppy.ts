// Compiled code is strict. This finds the places where a script that is not would mean something else.

import type * as Js from "acorn";
import { memberName } from "./names.ts";
import { boundNames, declaredNames } from "./scope.ts";
import { declaredBy, eachNode, isFunction, isNamed } from "./survey.ts";

export const saysStrict = (body: readonly Js.AnyNode[]): boolean =>
  body.some((node) => node.type === "ExpressionStatement" && node.directive === "use strict");

/** The children that a node assigns or deletes. */
function writtenBy(node: Js.AnyNode): (Js.AnyNode | null)[] {
  switch (node.type) {
    case "AssignmentExpression":
    case "AssignmentPattern":
    case "ForInStatement":
    case "ForOfStatement":
      return [node.left];
    case "UpdateExpression":
    case "RestElement":
      return [node.argument];
    case "UnaryExpression":
      return node.operator === "delete" ? [node.argument] : [];
    case "ArrayPattern":
      return node.elements;
    case "ObjectPattern":
      return node.properties.map((part) => (part.type === "Property" ? part.value : null));
    default:
      return [];
  }
}

/** The names that a script assigns where no function around declares them. */
export function implicitGlobals(body: readonly Js.AnyNode[]): string[] {
  interface Region {
    roots: readonly Js.AnyNode[];
    declared: Set<string>;
    outer?: Region;
  }
  const regions: Region[] = saysStrict(body) ? [] : [{ roots: body, declared: new Set() }];
  const found = new Set<string>();
  const namesIn = (node: Js.AnyNode): string[] => declaredBy(node).map(({ name }) => name);
  // The list grows as it is read, and a region is complete before those inside it start.
  for (const region of regions) {
    const assigned = new Set<string>();
    eachNode(region.roots, (node) => {
      if (isFunction(node)) {
        if (node.type === "FunctionDeclaration") region.declared.add(node.id!.name);
        regions.push({ roots: [...node.params, node.body], declared: new Set(namesIn(node)), outer: region });
        return false;
      }
      for (const name of namesIn(node)) region.declared.add(name);
      for (const target of writtenBy(node)) if (target?.type === "Identifier") assigned.add(target.name);
    });
    for (const name of assigned) {
      let around: Region | undefined = region;
      while (around && !around.declared.has(name)) around = around.outer;
      if (!around) found.add(name);
    }
  }
  return [...found];
}

/** The functions that are declared in blocks, and that also set a variable of the function around them (Annex B). */
export function blockFunctions(body: readonly Js.AnyNode[]): Js.FunctionDeclaration[] {
  const parents = new Map<Js.AnyNode, Js.AnyNode | undefined>();
  const found: Js.FunctionDeclaration[] = [];
  eachNode(body, (node, parent) => {
    parents.set(node, parent);
    if (node.type === "FunctionDeclaration" && node.id && parent && !node.async && !node.generator) found.push(node);
    return /Statement$|^SwitchCase$|^CatchClause$/.test(node.type) && node.type !== "ExpressionStatement";
  });
  const outermost = lexicalNames(body.filter(({ type }) => type !== "FunctionDeclaration"));
  return found.filter((node) => {
    const parent = parents.get(node)!;
    const own = parent.type === "SwitchCase" ? parents.get(parent)! : parent;
    for (let around = parents.get(own); around; around = parents.get(around)) {
      if (namesOfScope(around).includes(node.id.name)) return false;
    }
    return !outermost.includes(node.id.name);
  });
}

function lexicalNames(nodes: readonly (Js.AnyNode | null | undefined)[]): string[] {
  return nodes.flatMap((node) => {
    if (node?.type === "VariableDeclaration")
      return node.kind === "var" ? [] : declaredNames(node).map((id) => id.name);
    return node?.type === "FunctionDeclaration" || node?.type === "ClassDeclaration" ? node.id!.name : [];
  });
}

/** Those with which a `var` inside the node would clash. */
function namesOfScope(node: Js.AnyNode): string[] {
  switch (node.type) {
    case "BlockStatement":
      return lexicalNames(node.body);
    case "SwitchStatement":
      return lexicalNames(node.cases.flatMap(({ consequent }) => consequent));
    case "ForStatement":
      return lexicalNames([node.init]);
    case "ForInStatement":
    case "ForOfStatement":
      return lexicalNames([node.left]);
    case "CatchClause":
      return node.param && node.param.type !== "Identifier" ? boundNames(node.param).map((id) => id.name) : [];
    default:
      return [];
  }
}

/** What a function may do to the items of its `arguments`, each of which is also a parameter. */
export function useOfArguments(body: Js.AnyNode): "reads" | "writes" | undefined {
  const [written, onlyRead] = [new Set<Js.AnyNode | null>(), new Set<Js.AnyNode | undefined>()];
  let use: "reads" | "writes" | undefined;
  eachNode([body], (node) => {
    if (isNamed(node, "arguments")) use = onlyRead.has(node) ? (use ?? "reads") : "writes";
    for (const target of writtenBy(node)) written.add(target);
    if (node.type === "MemberExpression" && !written.has(node)) {
      if (isNamed(node.object, "arguments") && memberName(node) === "length") return false;
      onlyRead.add(node.object);
    } else if (node.type === "SpreadElement") onlyRead.add(node.argument);
    else if (node.type === "CallExpression") onlyRead.add(copiedBy(node));
    return !isFunction(node) || node.type === "ArrowFunctionExpression";
  });
  return use;
}

/** The list in `f.apply(…, list)` or `slice.call(list)`. */
function copiedBy({ callee, arguments: args }: Js.CallExpression): Js.AnyNode | undefined {
  if (callee.type !== "MemberExpression") return undefined;
  if (memberName(callee) === "apply") return args[1];
  const { object } = callee;
  const slices = object.type === "MemberExpression" ? memberName(object) === "slice" : isNamed(object, "slice");
  return slices && memberName(callee) === "call" ? args[0] : undefined;
}

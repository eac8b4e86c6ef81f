// A declaration as data has it once it has crossed: a class is its public fields, and an enum is its values.

import type * as Js from "acorn";
import { isVariableName } from "../../../core/names.ts";
import { numberEnums } from "../constants.ts";
import { Scope } from "../scopes.ts";
import { nameOf, statementsOf, type Node, type NodeOf } from "../tree.ts";
import { declarationsIn } from "./files.ts";
import { infer, keyText, union, type Write } from "./inference.ts";
import { parameterOf, signatureOf, signatureText, variableType } from "./signatures.ts";

/** `local` names what the namespaces around `root` declare. */
type WriterFor = (root: Node, local: string[]) => Write;

/** The ambient form of all the declarations of a name, which are among `siblings`. */
export function declare(
  name: string,
  nodes: Node[],
  siblings: Node[],
  writerFor: WriterFor,
  local: string[] = [],
): string[] {
  const texts = withoutImplementation(nodes).flatMap((node): string[] => {
    const write = writerFor(node, local);
    const head = (): string => name + (node.typeParameters ? write(node.typeParameters) : "");
    switch (node.type) {
      case "TSTypeAliasDeclaration":
        return [`type ${head()} = ${write(node.typeAnnotation!)};`];
      case "TSInterfaceDeclaration":
        return [`interface ${head()}${heritage(node.extends?.map(write))} ${write(node.body)}`];
      case "ClassDeclaration": {
        const fields = fieldsOf(node, write).join(" ");
        return [`interface ${head()}${heritage(parentOf(node, write))} { ${fields} }`, `function ${name}(): any;`];
      }
      case "TSEnumDeclaration": {
        const scope = new Scope();
        numberEnums(scope, siblings);
        return enumOf(name, scope.names.get(node.id.name)?.members);
      }
      case "TSModuleDeclaration": {
        const members = declarationsIn(statementsOf(node));
        const merged = nodes.flatMap((part) => (part.type === "TSModuleDeclaration" ? statementsOf(part) : []));
        const inScope = [...local, ...declarationsIn(merged).map(([member]) => member)];
        const lines = [...new Set(members.map(([member]) => member))].flatMap((member) => {
          const parts = members.flatMap(([other, part]) => (other === member ? part : []));
          return declare(member, parts, merged, writerFor, inScope);
        });
        return [`namespace ${name} {\n  ${lines.join("\n  ")}\n}`];
      }
      case "TSImportEqualsDeclaration":
        return [`type ${name}<A = any, B = any> = any;`];
      case "FunctionDeclaration":
      case "TSDeclareFunction": {
        const signature = signatureOf(node, write)!;
        return [`function ${name}${signatureText(signature)}: ${signature.result};`];
      }
      default:
        return [`const ${name}: ${variableType(node, write)};`];
    }
  });
  return [...new Set(texts)];
}

/** The signature of an overloaded function's body is not one that callers have. */
export const withoutImplementation = (nodes: Node[]): Node[] =>
  nodes.some(({ type }) => type === "TSDeclareFunction")
    ? nodes.filter(({ type }) => type !== "FunctionDeclaration")
    : nodes;

const heritage = (parents: string[] = []): string => (parents.length > 0 ? ` extends ${parents.join(", ")}` : "");

function parentOf({ superClass, superTypeParameters }: NodeOf<"ClassDeclaration">, write: Write): string[] {
  if (superClass?.type !== "Identifier") return [];
  const reference = write({ ...superClass, type: "TSTypeReference", typeName: { ...superClass } });
  return [reference + (superTypeParameters ? write(superTypeParameters) : "")];
}

function fieldsOf(node: Js.Class, write: Write): string[] {
  const members = node.body.body.flatMap((member): Node[] =>
    member.type === "MethodDefinition" && member.kind === "constructor" ? member.value.params : [member],
  );
  return members.flatMap((member) => {
    if (member.accessibility && member.accessibility !== "public") return [];
    if (member.type === "TSParameterProperty") {
      const { name, type, optional } = parameterOf(member.parameter, write, "any");
      return `${name}${optional && member.parameter.type === "Identifier" ? "?" : ""}: ${type};`;
    }
    if (
      member.type !== "PropertyDefinition" ||
      member.static ||
      member.computed ||
      member.key.type === "PrivateIdentifier"
    )
      return [];
    const type = member.typeAnnotation
      ? write(member.typeAnnotation)
      : member.value
        ? infer(member.value, write, "widened")
        : "any";
    return `${keyText(nameOf(member.key as Js.Literal))}${member.optional ? "?" : ""}: ${type};`;
  });
}

function enumOf(name: string, members: Scope["names"] = new Map()): string[] {
  const types = [...members].flatMap(([key, { value, inlined }]) => {
    if (inlined === undefined) return [];
    return [[key, typeof value === "string" || Number.isFinite(value) ? JSON.stringify(value) : "number"]];
  });
  const named = types
    .filter(([key]) => isVariableName(key))
    .map(([key, type]) => `type ${key} = ${type}; const ${key}: ${type};`);
  return [`type ${name} = ${union(types.map(([, type]) => type))};`, `namespace ${name} { ${named.join(" ")} }`];
}

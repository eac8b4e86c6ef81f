// The types that a program's host sees: those of its exports, its inputs and its host functions.

import type * as Js from "acorn";
import type { FileAccess } from "../../../api.ts";
import type { Program } from "../../../core/tree.ts";
import { constantText } from "../../javascript/names.ts";
import { isTypeScriptName } from "../parser.ts";
import { eachPart, nameOf, statementsOf, uncast, type Node } from "../tree.ts";
import { Copier, type Reserved } from "./copier.ts";
import { withoutImplementation } from "./declare.ts";
import { declarationsIn, typeFilesOf, type Target, type TypeFile } from "./files.ts";
import type { Write } from "./inference.ts";
import { definitionOf, signatureOf, variableType, type Signature } from "./signatures.ts";

/** A function's signatures where they are written out, or else the type of a value. */
export type ExportType = Signature[] | string;

export interface ProgramTypes {
  exports: Map<string, ExportType>;
  /** What the reads of an input say that it is. */
  inputs: Map<string, string>;
  /** The names of the interfaces that the program has added to those of "penstock". */
  stated: Record<"Inputs" | "Host", string[]>;
  /** The imports and declarations that all these need, and the names of the declarations. */
  lines: string[];
  names: string[];
}

/** Nothing for a program with no TypeScript. No declaration gets one of the `reserved` names. */
export function typesOf(program: Program, access: FileAccess, reserved: Reserved): ProgramTypes | undefined {
  if (!program.files.some(({ name }) => isTypeScriptName(name))) return undefined;
  const files = typeFilesOf(program.main.at.file, access);
  const copier = new Copier(reserved);
  const exports = new Map<string, ExportType>();
  for (const { port } of program.entries) {
    const type = exportType(files[0]?.exported(port.name), copier);
    if (type && type !== "any") exports.set(port.name, type);
  }
  const statedAs = (name: string): string[] => files.flatMap((file) => additionsTo(name, file, copier));
  const stated = { Inputs: statedAs("Inputs"), Host: statedAs("Host") };
  const inputs = new Map(stated.Inputs.length > 0 ? [] : files.flatMap((file) => inputTypes(file, copier)));
  const names = copier.finish();
  return { exports, inputs, stated, lines: [...copier.imports, ...copier.declarations], names };
}

function exportType(
  target: Target | null | undefined,
  copier: Copier,
  seen = new Set<Target>(),
): ExportType | undefined {
  if (!target || !("nodes" in target) || seen.has(target)) return undefined;
  const { file } = target;
  const nodes = withoutImplementation(target.nodes).filter(({ type }) => !/^TS(?:Interface|TypeAlias)/.test(type));
  if (nodes.length === 0) return undefined;
  if (/^TS(?:Enum|Module)/.test(nodes[0].type)) return `typeof ${copier.nameOf(target)}`;
  const definition = definitionOf(nodes[0]);
  if (definition?.type === "Identifier") return exportType(file.local(definition.name), copier, seen.add(target));
  const signatures = nodes.flatMap(
    (node) => signatureOf(definitionOf(node) ?? node, copier.writerFor(file, node)) ?? [],
  );
  return signatures.length > 0 ? signatures : variableType(nodes[0], copier.writerFor(file, nodes[0]));
}

/** From `input<T>("a")`, `input("a") as T` and `const a: T = input("a")`. */
function inputTypes(file: TypeFile, copier: Copier): [name: string, type: string][] {
  const isMarker = (local: Node, name: string | undefined): boolean => {
    const link = local.type === "Identifier" ? file.imports.get(local.name) : undefined;
    return link?.specifier === "penstock" && link.name === name;
  };
  const inputIn = (node: Node | null | undefined): string | undefined => {
    if (node?.type !== "CallExpression") return undefined;
    const callee = uncast(node.callee);
    const isMember = callee.type === "MemberExpression" && nameOf(callee.property as Js.Identifier) === "input";
    const isInput = isMember ? isMarker(callee.object, undefined) : isMarker(callee, "input");
    return isInput ? constantText(node.arguments[0]) : undefined;
  };
  if (![...file.imports.values()].some(({ specifier }) => specifier === "penstock")) return [];

  const root = { type: "Program", body: file.body } as Node;
  let write: Write | undefined;
  const found: [string, string][] = [];
  const note = (call: Node | null | undefined, type: Node | undefined): void => {
    const name = inputIn(call);
    if (name !== undefined && type) found.push([name, (write ??= copier.writerFor(file, root))(type)]);
  };
  eachPart(root, (node) => {
    if (node.type === "VariableDeclarator") note(node.init, (node.id as Node).typeAnnotation);
    else if (node.type === "TSAsExpression" || node.type === "TSTypeAssertion")
      note(node.expression, node.typeAnnotation);
    else if (node.typeArguments?.type === "TSTypeParameterInstantiation") note(node, node.typeArguments.params[0]);
  });
  return found;
}

/** The interfaces of that name inside `declare module "penstock"`. */
function additionsTo(name: string, file: TypeFile, copier: Copier): string[] {
  const blocks = file.body.flatMap((node) =>
    node.type === "TSModuleDeclaration" && node.id.type === "Literal" && node.id.value === "penstock"
      ? statementsOf(node)
      : [],
  );
  const nodes = declarationsIn(blocks).flatMap(([other, node]) => (other === name ? node : []));
  return nodes.length > 0 ? [copier.nameOf({ file, name: `Stated${name}`, nodes })] : [];
}

// Turns runtime/ into a table of top-level declarations as text, so that the compiler, which reads no files, can copy
// into each program just the ones that it needs. All runtime files share one scope there, so names must be unique.

import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { parse, tokenizer, tokTypes, type AnyNode, type IfStatement, type Program } from "acorn";
import { transformSync } from "esbuild";
import { analyze } from "eslint-scope";
import type { Feature } from "../runtime/features.ts";
import type { Declaration, Piece } from "../src/emit/runtime.ts";

const RUNTIME = new URL("../runtime/", import.meta.url);
const OUTPUT = new URL("../src/emit/runtime.generated.ts", import.meta.url);

/** Classes whose methods are embedded one by one. Each must be called by its name, never implicitly. */
const DIVISIBLE = ["Heap"];

interface Use {
  name: string;
  start: number;
  /** Whether it names a variable of a function, and not of the module or the global object. */
  local: boolean;
}

function declarationsOf(file: string, globals: Set<string>): Declaration[] {
  const { code } = transformSync(readFileSync(new URL(file, RUNTIME), "utf8"), {
    loader: "ts",
    target: "es2022",
    tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true, useDefineForClassFields: false } },
  });
  const text = withOneLineTemplates(code.replaceAll("/* @__PURE__ */ ", "").replaceAll("void 0", "undefined"));
  const tree = parse(text, { ecmaVersion: 2022, sourceType: "module", ranges: true });
  const uses = usesIn(tree, globals);
  return tree.body.flatMap((statement) => {
    if (statement.type === "ImportDeclaration") {
      const isPlain = statement.specifiers.every((specifier) =>
        /^\w+$/.test(text.slice(specifier.start, specifier.end)),
      );
      if (isPlain && String(statement.source.value).startsWith(".")) return [];
      throw new Error(`runtime/${file} may import only from runtime/, and without renaming.`);
    }
    const node = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
    if (!node) return [];
    const name = nameOf(node);
    if (!name) throw new Error(`runtime/${file} has a top-level statement that does not declare exactly one name.`);
    return [{ name, pieces: piecesOf(node, text, uses) }];
  });
}

/** The text will be indented, which must not reach into a literal. */
function withOneLineTemplates(code: string): string {
  const parts = [...tokenizer(code, { ecmaVersion: 2022 })].filter(({ type }) => type === tokTypes.template);
  return parts.reduceRight(
    (text, { start, end }) => text.slice(0, start) + text.slice(start, end).replaceAll("\n", "\\n") + text.slice(end),
    code,
  );
}

function nameOf(node: AnyNode): string | undefined {
  if (node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") return node.id?.name;
  if (node.type !== "VariableDeclaration" || node.declarations.length > 1) return undefined;
  const [{ id }] = node.declarations;
  return id.type === "Identifier" ? id.name : undefined;
}

function usesIn(tree: Program, globals: Set<string>): Use[] {
  const { scopes } = analyze(tree as never, { ecmaVersion: 2022, sourceType: "module" });
  return scopes.flatMap(({ references }) =>
    references.flatMap(({ identifier, resolved, init }) => {
      if (!resolved) globals.add(identifier.name);
      const use = { name: identifier.name, start: identifier.range![0], local: resolved?.scope.type !== "module" };
      return init ? [] : [use];
    }),
  );
}

/** Cuts a declaration at each `if (features.name)`, whose arms become pieces that depend on the feature. */
function piecesOf(root: AnyNode, text: string, uses: Use[]): Piece[] {
  const pieces: Piece[] = [];
  const add = (
    start: number,
    end: number,
    condition: Pick<Piece, "when" | "unless" | "method">,
    edit = (part: string) => part,
  ): void => {
    const needs = uses.filter((use) => !use.local && use.start >= start && use.start < end).map((use) => use.name);
    if (needs.includes("features"))
      throw new Error(`Read features only as \`if (features.name)\`: ${text.slice(start, end)}`);
    pieces.push({ text: edit(text.slice(start, end)), needs: [...new Set(needs)], ...condition });
  };
  let offset = root.start;
  const cut = ([node, feature]: [IfStatement, Feature]): void => {
    const lineStart = text.lastIndexOf("\n", node.start);
    const indent = text.slice(lineStart, node.start);
    add(offset, lineStart, {});
    for (const [arm, condition] of [
      [node.consequent, { when: feature }],
      [node.alternate, { unless: feature }],
    ] as const) {
      if (!arm) continue;
      const body = arm.type === "BlockStatement" ? arm.body : [arm];
      const dedent = (part: string): string => (arm.type === "BlockStatement" ? part.replaceAll("\n  ", "\n") : part);
      add(body[0].start, body.at(-1)!.end, condition, (part) => indent + dedent(part));
    }
    offset = node.end;
  };
  if (root.type === "ClassDeclaration" && DIVISIBLE.includes(root.id?.name ?? "")) {
    let previous = root.body.start + 1;
    for (const member of root.body.body) {
      // A piece has one condition, so a method that tests a feature is never left out.
      const tests = [...featureTests(member)];
      tests.forEach(cut);
      if (member.type === "MethodDefinition" && member.kind === "method" && tests.length === 0) {
        add(offset, previous, {});
        add(previous, member.end, { method: text.slice(member.key.start, member.key.end) });
        offset = member.end;
      }
      previous = member.end;
    }
  } else [...featureTests(root)].forEach(cut);
  add(offset, root.end, {});
  return pieces;
}

function* featureTests(node: AnyNode): Generator<[IfStatement, Feature]> {
  if (node.type === "IfStatement" && node.test.type === "MemberExpression") {
    const { object, property } = node.test;
    if (object.type === "Identifier" && object.name === "features" && property.type === "Identifier") {
      yield [node, property.name as Feature];
      return;
    }
  }
  const children = Object.values(node).flat() as (AnyNode | null)[];
  for (const child of children.filter((item) => item?.type).sort((a, b) => a!.start - b!.start))
    yield* featureTests(child!);
}

const globals = new Set<string>();
const files = readdirSync(RUNTIME, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".ts"));
const declarations = files
  .map((file) => file.replaceAll("\\", "/"))
  .sort()
  .flatMap((file) => declarationsOf(file, globals));

const names = new Set<string>();
for (const { name } of declarations) {
  if (names.has(name) || globals.has(name)) throw new Error(`The name ${name} has two meanings in runtime/.`);
  names.add(name);
}

const table = `// Written by scripts/embed-runtime.ts from runtime/.

import type { Declaration } from "./runtime.ts";

export const declarations: Declaration[] = ${JSON.stringify(declarations, null, 1)};
`;

// Writing it again would make the build look out of date.
if (!existsSync(OUTPUT) || readFileSync(OUTPUT, "utf8") !== table) {
  // Through a second file, so that a test that is already running never reads half a table.
  const draft = new URL(`${OUTPUT.href}.${process.pid}.generated.ts`);
  writeFileSync(draft, table);
  renameSync(draft, OUTPUT);
}

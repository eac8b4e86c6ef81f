// Parses TypeScript to plain ESTree, so that no later stage meets a type.

import type * as Js from "acorn";
import type { UnsupportedForm } from "../../diagnostics/codes/typescript.ts";
import type { SourceFile } from "../../diagnostics/source.ts";
import { awaitsAtTopLevel } from "../javascript/survey.ts";
import * as build from "./build.ts";
import { parserFor } from "./parser.ts";
import { Reducer } from "./reducer.ts";
import type { Statement } from "./reduction.ts";
import { asRequire } from "./requires.ts";
import type { Node } from "./tree.ts";

/** What loading and linking must know of a file that was TypeScript. */
export interface Typed {
  /** The specifiers that only pass a name on. One that names no value is taken to name a type. */
  uncertain: ReadonlySet<Js.Node>;
  /** Whether it is a module that has `require` too. */
  requires: boolean;
  refusals: [form: UnsupportedForm, node: Js.Node][];
}

export interface Reduced {
  format: "module" | "commonjs";
  body: Statement[];
  comments: Js.Comment[];
  typed: Typed;
}

/** Throws a `SyntaxError` with a `pos`, as acorn does. */
export function parseTypeScript(file: SourceFile, isModule: boolean): Reduced {
  const { tree, comments } = parseTree(file);
  const r = new Reducer(file.text, comments);
  let body = r.file(tree);
  const exports = body.some(({ type }) => type.startsWith("Export"));
  const mustBeModule = isModule || exports || awaitsAtTopLevel(body);
  if (mustBeModule && r.exportAssignment) {
    r.refuse("mixed-exports", r.exportAssignment);
    body = body.filter((node) => node !== r.exportAssignment);
  }

  const format = !mustBeModule && (r.globals.has("module") || r.globals.has("exports")) ? "commonjs" : "module";
  if (format === "commonjs") {
    const start = { start: 0, end: 0 };
    const strict = { ...build.evaluate(build.constant("use strict", start)), directive: "use strict" };
    body = [
      strict,
      ...body.flatMap((node) => (node.type === "ImportDeclaration" ? asRequire(r, node, r.callees) : node)),
    ];
  }
  const requires = format === "module" && r.globals.has("require") && (!isModule || r.links.hasRequire);
  return { format, body, comments, typed: { uncertain: r.links.uncertain, requires, refusals: r.refusals } };
}

function parseTree({ name, text }: SourceFile): { tree: Node[]; comments: Js.Comment[] } {
  const attempt = (jsx?: boolean): ReturnType<typeof parseTree> => {
    const comments: Js.Comment[] = [];
    return { tree: parserFor(name, text, comments, jsx).parse().body, comments };
  };
  try {
    return attempt();
  } catch (error) {
    if (!(error instanceof SyntaxError) || !/<\/|\/>/.test(text)) throw error;
    // JSX deserves to be refused by its name.
    try {
      return attempt(true);
    } catch {
      throw error;
    }
  }
}

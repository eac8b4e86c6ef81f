import { GLOBALS } from "../../src/analysis/builtins/table.ts";
import { nodesOf } from "../../src/core/walk.ts";
import { Diagnostics } from "../../src/diagnostics/diagnostic.ts";
import { SourceFile } from "../../src/diagnostics/source.ts";
import { readPolicy } from "../../src/policy/read.ts";
import { lowerJavaScript } from "../../src/syntax/javascript/index.ts";
import { checkTypes } from "../../src/typing/check.ts";

/** Put after a program, where it shifts no place. */
export const MARKERS = '\nimport { input, output, cast, declassify, host } from "penstock";';

/** Runs the JavaScript front end and static typing, and takes every trap as reached. `files` holds the text of imported files, by path. */
export function front(text, { policy, files = {}, filename = "main.js" } = {}) {
  const diagnostics = new Diagnostics();
  const read = readPolicy(policy, "penstock.json", diagnostics);
  const program = lowerJavaScript(
    new SourceFile(filename, text),
    read,
    { readFile: (path) => files[path] },
    GLOBALS,
    diagnostics,
  );
  const nodes = program?.functions.flatMap(nodesOf) ?? [];
  for (const { refusal, at } of nodes) if (refusal) diagnostics.refuse(refusal, at);
  if (program) checkTypes(program, diagnostics);
  return { program, diagnostics: diagnostics.list };
}

/** Takes the `§` marks out of a text, and gives the place of each as `line:column`. */
export function unmark(marked) {
  const pieces = marked.split("§");
  const file = new SourceFile("", pieces.join(""));
  const places = pieces.slice(1).map((_, index) => file.position(pieces.slice(0, index + 1).join("").length));
  return { text: file.text, places: places.map(placeOf) };
}

export const placeOf = ({ line, column }) => `${line}:${column}`;

// Units written by hand, for testing the emitter and the boundary apart from the rest of the compiler.

import { parse } from "acorn";
import { Names } from "../../src/core/names.ts";
import { SourceFile } from "../../src/diagnostics/source.ts";
import { assemble } from "../../src/emit/assemble.ts";
import { latticeOfChains } from "../../src/policy/lattice.ts";

export const lattice = latticeOfChains([["public", "internal", "secret"]]);
export const [INTERNAL, SECRET] = ["internal", "secret"].map((name) => lattice.parse(name));

/** Parses a script, and gives each node its span. */
export function placed(file) {
  const place = (node) => {
    for (const child of Object.values(node).flat()) if (child?.type) place(child);
    return Object.assign(node, { at: file.span(node.start, node.end) });
  };
  return place(parse(file.text, { ecmaVersion: "latest" }));
}

/** A unit whose body is `code`, in which `boundary` and the `helpers` are in scope. Place `n` is line `n + 1`. */
export function unitOf(code, { helpers = [], ports = [], places = {}, name = "unit.js", ...manifest } = {}) {
  const file = new SourceFile(name, `function program(boundary) { ${code} }`);
  const names = new Names();
  for (const word of code.match(/[\w$]+/g)) names.reserve(word);
  return {
    program: {
      policy: { lattice, host: new Map() },
      main: { at: file.span(0) },
      functions: [],
      entries: [],
      ports: [],
      files: [file],
      names,
    },
    body: placed(file).body[0],
    tables: [],
    helpers: new Map(helpers.map((helper) => [helper, helper])),
    manifest: {
      labels: lattice.names,
      principals: false,
      console: 0,
      constants: 0,
      places: Array.from({ length: 6 }, (_, id) => ({ file: name, line: id + 1, column: 1, ...places[id] })),
      ports: ports.map((port) => ({ kind: "input", labels: null, slot: [-1, -1], place: 1, ...port })),
      layouts: [],
      ...manifest,
    },
  };
}

export const importCode = (code) => import(`data:text/javascript;base64,${Buffer.from(code).toString("base64")}`);

export const loadUnit = (code, options) => importCode(assemble(unitOf(code, options)).code);

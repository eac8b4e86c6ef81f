// Wraps a generated program for a target. The file has three parts: a loader that holds the program and takes the
// runtime's helpers as parameters, the manifest, and the runtime in a scope of its own. So neither side's names can
// capture the other's. All three lie in a method of a class, which is strict by its syntax: bundlers drop directives.

import type { Identifier } from "estree";
import type { SourceMap, Target } from "../api.ts";
import type { ProgramTypes } from "../syntax/typescript/types/index.ts";
import { narrowed } from "./buffers.ts";
import { declarationsOf } from "./declarations.ts";
import { featuresOf } from "./features.ts";
import { globalNameProblem } from "./global-name.ts";
import { linkManifest, manifestText } from "./manifest.ts";
import { lineTableOf, sourceMapOf } from "./map.ts";
import { print } from "./print.ts";
import { methodsIn, runtimeFor } from "./runtime.ts";
import { dataText } from "./text.ts";
import type { Unit } from "../generate/unit.ts";

export interface AssembleOptions {
  target?: Target;
  globalName?: string;
  types?: ProgramTypes;
}

export interface Assembly {
  code: string;
  map: SourceMap;
  /** For the `module` target. */
  declarations?: string;
}

type FreshName = (hint: string) => string;

const BANNER = "// Compiled by Penstock: the program, its places and ports, then the monitor's runtime.\n";

/** The directive is for a tool that lowers the class. */
const OPEN = '(class { static run() {\n"use strict";\n\n';
const CLOSE = "} }).run();\n";

/** Throws a TypeError for a `globalName` that `globalNameProblem` refuses. */
export function assemble(
  unit: Unit,
  { target = "module", globalName = "Penstock", types }: AssembleOptions = {},
): Assembly {
  const problem = target === "script" && globalNameProblem(globalName);
  if (problem) throw new TypeError(problem);
  const fresh = freshNames(unit);
  const [load, manifest, runtime] = ["load", "manifest", "runtime"].map(fresh);

  const printed = print({ type: "Program", sourceType: "script", body: [...unit.tables, unit.body] }, fresh, 1);
  // In a fixed order, so that programs with the same needs get the same runtime.
  const helpers = [...unit.helpers.keys()].sort();
  const parameters = helpers.map((helper) => unit.helpers.get(helper));
  const opening = `function ${load}(${parameters.join(", ")}) {\n${indented(printed.constants)}`;
  const closing = `  return [${unit.body.id.name}, () => new Error()];\n}`;
  const size = opening.length + printed.code.length + closing.length;
  const linked = linkManifest(unit, { ...lineTableOf(printed), size });

  const program = `link(${["manifest", "loader", ...helpers].join(", ")})`;
  const files = unit.program.files.map(({ name, text }) => [name, text.length]);
  const roots = [...helpers, "link", ...(target === "node" ? ["runScript"] : [])];
  // The boundary's `open` is not the heap's.
  const methods = methodsIn(printed.code, (unit.body.params[0] as Identifier).name);
  const selection = runtimeFor(roots, featuresOf(unit, linked, printed.code, methods), methods);
  const result = target === "node" ? `runScript(${program}, ${dataText(files)})` : program;

  const [head, tail] = envelope(target, globalName, `${runtime}(${manifest}, ${load})`, fresh);
  const rest = [
    closing,
    `const ${manifest} = ${manifestText(linked)};`,
    `function ${runtime}(manifest, loader) {\n${selection.text()}  return ${result};\n}`,
    tail,
  ];
  return {
    code: narrowed(head + opening) + printed.code + narrowed(rest.join("\n\n")),
    map: sourceMapOf(printed, (head + opening).split("\n").length - 1),
    ...(target === "module" && { declarations: declarationsOf(unit.program, unit.manifest, types) }),
  };
}

/** What comes before and after the three parts, given the expression that joins them. */
function envelope(target: Target, globalName: string, program: string, fresh: FreshName): [head: string, tail: string] {
  const tail = `return ${program};\n${CLOSE}`;
  if (target === "node") return [`#!/usr/bin/env node\n${BANNER}${OPEN}`, tail];
  if (target === "script") return [`${BANNER}var ${globalName} = ${OPEN}`, tail];
  const names = ["start", "labelled", "lattice"].map((name) => [name, fresh(name)]);
  const bindings = names.map(([name, local]) => (name === local ? name : `${name}: ${local}`));
  const exported = names.map(([name, local]) => (name === local ? name : `${local} as ${name}`));
  return [`${BANNER}const { ${bindings.join(", ")} } = ${OPEN}`, `${tail}\nexport { ${exported.join(", ")} };\n`];
}

/** Avoids the program's names without adding to them, so that one unit assembles the same way every time. */
function freshNames({ program, helpers, body }: Unit): FreshName {
  const taken = new Set([...helpers.values(), body.id.name]);
  return (hint) => {
    let name = hint;
    for (let suffix = 1; program.names.has(name) || taken.has(name); suffix++) name = `${hint}${suffix}`;
    taken.add(name);
    return name;
  };
}

/** No text given here has a line end inside a literal. */
const indented = (texts: string[]): string => texts.map((text) => `  ${text.replaceAll("\n", "\n  ")}\n`).join("");

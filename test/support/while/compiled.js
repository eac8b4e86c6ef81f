// Compiles and runs in this process, and holds the result to the reference.

import assert from "node:assert/strict";
import { compile } from "../../../src/compile.ts";
import { loadWarm } from "../load.js";
import { outcomeOf } from "./reference.js";

/** `program` is absent when the source is rejected. */
export function build(text, options = {}) {
  const { code, checks, diagnostics } = compile(text, { filename: "program.while", target: "script", ...options });
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  return { errors, checks, program: code && loadWarm(code) };
}

export function runCompiled({ program, errors }, inputs = {}, labels = {}) {
  if (!program) return { status: "reject", outputs: [], line: errors[0].line, column: errors[0].column };
  const mark = ([name, value]) => [name, Object.hasOwn(labels, name) ? program.labelled(value, labels[name]) : value];
  const outputs = [];
  try {
    const onOutput = (label, value) => outputs.push({ label, value });
    program.start({ inputs: Object.fromEntries(Object.entries(inputs).map(mark)), onOutput });
    return { status: "done", outputs };
  } catch (error) {
    const status = { FlowError: "abort", ProgramError: "error" }[error.name];
    if (!status) throw error;
    return { status, outputs, line: error.line, column: error.column };
  }
}

const placesOf = (errors) => new Set(errors.map(({ line, column }) => `${line}:${column}`));

/** The same verdict, outputs and place of the stop, on both sets of inputs, optimised and not. */
export function agreement({ text, loaded, diagnostics, runs, inputs, labels }, modes = [true, false]) {
  for (const optimize of modes) {
    const compiled = build(text, { optimize });
    const mode = optimize ? "optimised" : "unoptimised";
    assert.deepEqual(
      compiled.errors.filter(({ kind }) => kind !== "flow"),
      [],
    );
    assert.equal(!compiled.program, !loaded, `only the ${loaded ? "compiler" : "reference"} rejects the program`);
    if (!loaded) {
      assert.deepEqual(placesOf(compiled.errors), placesOf(diagnostics));
      return false;
    }
    for (const [side, run] of runs.entries()) {
      const expected = outcomeOf(run);
      const actual = runCompiled(compiled, inputs[side], labels);
      assert.deepEqual({ mode, side, ...actual }, { mode, side, ...expected });
      // A host can still break a proof's premise, by labelling an input above its declaration.
      const stopped = run.halt?.status === "abort" && run.halt.rule !== "Initial-Err";
      assert.ok(!(stopped && compiled.checks === 0), `a program that is proved safe stops, ${mode}`);
    }
  }
  return true;
}

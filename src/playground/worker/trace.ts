import { traceWhile, type Step } from "../../reference/index.ts";
import type { Tasks } from "../protocol.ts";
import { readInputs } from "./inputs.ts";

/** Nobody steps further by hand, and the program may never end. */
const MAX_STEPS = 2000;

export function trace({ program, inputs: text, monitor }: Tasks["trace"]["request"]): Tasks["trace"]["reply"] {
  const given = readInputs(text);
  if ("failure" in given) return { refusal: given.failure.message };
  const { execution, diagnostics } = traceWhile(program.source, { filename: program.filename, monitor, ...given });
  if (!execution) return { refusal: `Line ${diagnostics[0].line}: ${diagnostics[0].message}` };

  const steps: Step[] = [];
  for (const step of execution.steps()) {
    if (steps.length === MAX_STEPS) return { ...execution, steps, complete: false };
    steps.push(step);
  }
  return { ...execution, steps, complete: true };
}

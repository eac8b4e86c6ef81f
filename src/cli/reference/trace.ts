import { project, traceWhile } from "../../reference/index.ts";
import type { TraceArguments } from "../commands/trace.ts";
import { Excerpt } from "./excerpt.ts";
import { outputLines, type Sent } from "./format.ts";
import { finish, optionsOf, readProgram, refuse, walkSteps } from "./session.ts";

export function trace(args: TraceArguments): void {
  const { monitor } = args;
  const prepared = traceWhile(readProgram(args), { ...optionsOf(args), monitor });
  const { execution } = prepared;
  if (!execution) return refuse(prepared, args);

  const outputs: Sent[] = [];
  const shown = new Excerpt<Sent>(args.steps);
  const steps = walkSteps(execution, args, ({ label, value }) => {
    const sent = { label, value: project(value, 1) };
    if (args.json) outputs.push(sent);
    else shown.add(sent);
  });
  finish(execution, steps, args, { fields: { outputs, monitor }, lines: ["Outputs", ...outputLines(shown)] });
}

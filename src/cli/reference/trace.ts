import { project, traceWhile } from "../../reference/index.ts";
import type { TraceArguments } from "../arguments.ts";
import { Excerpt } from "./excerpt.ts";
import { outputLines, type Sent } from "./format.ts";
import { optionsOf, readProgram, refuse } from "./session.ts";
import { show } from "./show.ts";

export async function trace(args: TraceArguments): Promise<void> {
  const { monitor } = args;
  const prepared = traceWhile(readProgram(args), { ...optionsOf(args), monitor });
  const { execution } = prepared;
  if (!execution) return refuse(prepared, args);

  const outputs = new Excerpt<Sent>(args.json ? Infinity : args.steps);
  await show(execution, args, {
    add: ({ label, value }) => outputs.add({ label, value: project(value, 1) }),
    fields: () => ({ outputs: outputs.head, monitor }),
    lines: () => ["Outputs", ...outputLines(outputs)],
  });
}

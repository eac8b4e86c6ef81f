import type { CompiledProgram } from "../../runtime/api.ts";
import { runProgram } from "../../runtime/node/run.ts";
import type { RunArguments } from "./commands/run.ts";
import { Loader } from "./loader.ts";
import { EXIT } from "./status.ts";
import { printDiagnostics, printJson } from "./terminal.ts";

export async function run(args: RunArguments): Promise<void> {
  const { file, policy, optimize, json } = args;
  const { code, errors, sources, status } = new Loader(policy).compile(file, { target: "module", optimize });
  if (code === undefined) {
    if (json)
      printJson({ status: status === EXIT.rejected ? "reject" : "error", outputs: [], error: errors[0], errors });
    else printDiagnostics(errors, sources);
    process.exitCode = status;
    return;
  }
  const url = `data:text/javascript;base64,${Buffer.from(code).toString("base64")}`;
  const program = (await import(url)) as CompiledProgram;
  process.exitCode = await runProgram(program, args, (name) => sources.get(name));
}

import type { CompiledProgram } from "../../runtime/api.ts";
import { runProgram } from "../../runtime/node/run.ts";
import { Diagnostics } from "../diagnostics/diagnostic.ts";
import { SourceFile } from "../diagnostics/source.ts";
import { isWhileName } from "../syntax/while/index.ts";
import { parseWhile } from "../syntax/while/parse.ts";
import { displayName } from "../system/files.ts";
import { Loader, type Compiled } from "../system/loader.ts";
import { printNotice } from "../system/usage.ts";
import type { RunArguments } from "./arguments.ts";
import { EXIT } from "./status.ts";
import { printDiagnostics, printJson } from "./terminal.ts";

export async function run(args: RunArguments): Promise<void> {
  const { file, policy, optimize, json, "self-check": selfCheck } = args;
  const compiled = new Loader(policy).compile(file, { target: "module", optimize, selfCheck });
  const { code, sources } = compiled;
  if (code === undefined) return refuse(compiled, json);
  if (isWhileName(file)) warnOfUnusedInputs(args, sources);

  let program: CompiledProgram;
  try {
    program = await import(`data:text/javascript;base64,${Buffer.from(code).toString("base64")}`);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    // The engine's parser has a limit of its own, which the compiler cannot know.
    const diagnostics = new Diagnostics();
    diagnostics.report("nested-too-deeply", new SourceFile(displayName(file), "").span(0), {});
    return refuse({ errors: diagnostics.list, sources, status: "rejected" }, json);
  }
  process.exitCode = await runProgram(program, args, (name) => sources.get(name));
}

/** A `.while` variable may have a value of its own, so a misspelt input would otherwise go unnoticed. */
function warnOfUnusedInputs({ file, input = [] }: RunArguments, sources: Compiled["sources"]): void {
  const name = displayName(file);
  const variables = parseWhile(new SourceFile(name, sources.get(name) ?? ""), new Diagnostics())?.variables ?? [];
  for (const flag of input) {
    const given = /^[^=]+(?==)/.exec(flag)?.[0];
    if (given === undefined || variables.some((variable) => variable.name.text === given)) continue;
    printNotice(`--input ${given} names no variable of ${name}, and is not used.`);
  }
}

function refuse({ errors, sources, status }: Pick<Compiled, "errors" | "sources" | "status">, json = false): void {
  if (json) printJson({ status: status === "rejected" ? "reject" : "error", outputs: [], error: errors[0], errors });
  else printDiagnostics(errors, sources);
  process.exitCode = EXIT[status];
}

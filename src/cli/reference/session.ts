// What `trace` and `pair` do alike before a run: read the flags and the file, and report a refusal.

import { extname } from "node:path";
import { parseValue } from "../../../runtime/node/json.ts";
import type { Prepared, TraceOptions } from "../../reference/index.ts";
import { displayName, readText } from "../../system/files.ts";
import { UsageError } from "../../system/usage.ts";
import type { SteppingArguments } from "../arguments.ts";
import { EXIT } from "../status.ts";
import { printDiagnostics, printJson } from "../terminal.ts";

export function readProgram({ file }: SteppingArguments): string {
  if (extname(file).toLowerCase() === ".while") return readText(file);
  throw new UsageError(`${file} is not a .while program, and only those have a reference semantics.`);
}

export function optionsOf(args: SteppingArguments, parse: (text: string) => unknown = parseValue): TraceOptions {
  const inputs = assignments(args.input, "--input takes name=value.");
  const labels = assignments(args.label, "--label takes name=label.");
  for (const name of labels.keys()) {
    if (!inputs.has(name)) throw new UsageError(`--label names "${name}", but no such input is given.`);
  }
  return {
    filename: displayName(args.file),
    inputs: Object.fromEntries(Array.from(inputs, ([name, text]) => [name, parse(text)])),
    labels: Object.fromEntries(labels),
  };
}

function assignments(flags: string[] = [], usage: string): Map<string, string> {
  return new Map(
    flags.map((flag) => {
      const equals = flag.indexOf("=");
      if (equals < 1) throw new UsageError(usage);
      return [flag.slice(0, equals), flag.slice(equals + 1)];
    }),
  );
}

/** The reference reports a bad input or observer as a fault of the policy, whose part the flags play here. */
export function refuse({ diagnostics: errors, sources }: Prepared<unknown>, { json }: SteppingArguments): void {
  const usage = errors[0].kind === "policy";
  if (json) printJson({ status: usage ? "error" : "reject", outputs: [], error: errors[0], errors });
  else printDiagnostics(errors, sources);
  process.exitCode = usage ? EXIT.usage : EXIT.rejected;
}

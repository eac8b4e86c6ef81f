import { printable } from "../diagnostics/render.ts";
import { Loader, type Compiled } from "../system/loader.ts";
import { printNotice, UsageError } from "../system/usage.ts";
import type { CheckArguments } from "./arguments.ts";
import type { CheckReport } from "./findings.ts";
import { findPrograms } from "./programs.ts";
import { sarifLog } from "./sarif.ts";
import { EXIT } from "./status.ts";
import { counted, printDiagnostics, printJson, printLine } from "./terminal.ts";

export function check({ files, policy, strict = false, json, format = json ? "json" : "text" }: CheckArguments): void {
  const loader = new Loader(policy);
  const report: CheckReport = { files: [], problems: [] };
  for (const file of findPrograms(files)) {
    const compiled = tryCompile(loader, file, report);
    if (!compiled) continue;
    const { diagnostics, sources, checks, status } = compiled;
    if (format === "text" || status === "usage") printDiagnostics(diagnostics, sources);
    if (status === "usage") {
      // Every other program would fail in the same way.
      report.problems = report.problems.concat(diagnostics);
      break;
    }
    const verdict = checks === undefined ? "rejected" : checks === 0 ? "proved" : "monitored";
    report.files.push({ file, verdict, checks, diagnostics });
    if (format === "text") printLine(`${printable(file)}: ${verdictText(checks)}`);
  }

  if (format === "json") printJson(report);
  if (format === "sarif") printJson(sarifLog(report, strict));
  const unproved = report.files.filter(({ verdict }) => verdict === "monitored").length;
  if (strict && unproved > 0)
    printNotice(`--strict needs a proof, and there is none for ${counted(unproved, "program")}.`);
  const failed = report.files.some(({ verdict }) => verdict === "rejected") || (strict && unproved > 0);
  process.exitCode = report.problems.length > 0 ? EXIT.usage : failed ? EXIT.rejected : EXIT.done;
}

/** One unreadable file does not keep the rest from being checked. */
function tryCompile(loader: Loader, file: string, { problems }: CheckReport): Compiled | undefined {
  try {
    return loader.compile(file);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    if (!problems.some(({ message }) => message === error.message)) {
      problems.push({ message: error.message });
      printNotice(error.message);
    }
    return undefined;
  }
}

function verdictText(checks: number | undefined): string {
  if (checks === undefined) return "rejected";
  return checks === 0 ? "proved safe" : `monitored with ${counted(checks, "check")} left`;
}

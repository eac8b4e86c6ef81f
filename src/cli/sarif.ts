// `check`'s report in SARIF 2.1.0, the format that code scanning services read.

import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import { catalogue } from "../diagnostics/catalogue.ts";
import type { Diagnostic, Note } from "../diagnostics/diagnostic.ts";
import type { Entry } from "../diagnostics/entry.ts";
import { isPlaced } from "../diagnostics/render.ts";
import type { Position } from "../diagnostics/source.ts";
import type { CheckReport, Finding } from "./findings.ts";
import { counted } from "./terminal.ts";
import { version } from "./version.ts";

/** Under `--strict` a missing proof fails the check, so it has to show among the results. */
const NOT_PROVED = {
  code: "not-proved",
  about: "With --strict, a program still has checks that could fail at run time.",
};

export function sarifLog({ files, problems }: CheckReport, strict: boolean): object {
  const all = files.flatMap((finding) => [...finding.diagnostics, ...(strict ? missingProof(finding) : [])]);
  // Programs that import the same file repeat its diagnostics.
  const diagnostics = [...new Map(all.map((diagnostic) => [JSON.stringify(diagnostic), diagnostic])).values()];
  const codes = [...new Set(diagnostics.map(({ code }) => code))];
  const notifications = problems.map((problem) => ({
    level: "error",
    message: { text: problem.message },
    ...(isPlaced(problem) && { locations: [location(problem)] }),
  }));
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "Penstock", version, rules: codes.map(rule) } },
        invocations: [{ executionSuccessful: problems.length === 0, toolExecutionNotifications: notifications }],
        columnKind: "utf16CodeUnits",
        artifacts: files.map(({ file, verdict, checks }) => ({
          location: { uri: uri(file) },
          properties: { verdict, checks },
        })),
        results: diagnostics.map((diagnostic) => result(diagnostic, codes.indexOf(diagnostic.code))),
      },
    ],
  };
}

function missingProof({ file, checks }: Finding): Diagnostic[] {
  if (!checks) return [];
  const message = `The program is not proved safe: it is monitored with ${counted(checks, "check")} left.`;
  return [{ severity: "error", kind: "flow", code: NOT_PROVED.code, message, file, line: 1, column: 1, notes: [] }];
}

function rule(code: string): object {
  const entries: Partial<Record<string, Pick<Entry<never>, "about" | "severity">>> = catalogue;
  const { about = NOT_PROVED.about, severity = "error" } = entries[code] ?? {};
  return { id: code, shortDescription: { text: about }, defaultConfiguration: { level: severity } };
}

function result(diagnostic: Diagnostic, ruleIndex: number): object {
  const { code, severity, kind, message, notes } = diagnostic;
  const advice = notes.filter((note) => !isPlaced(note)).map((note) => note.message);
  const steps = notes.filter(isPlaced).map(step);
  const path = { codeFlows: [{ threadFlows: [{ locations: steps.map((location) => ({ location })) }] }] };
  const related = { relatedLocations: steps.map((location, id) => ({ id, ...location })) };
  return {
    ruleId: code,
    ruleIndex,
    level: severity,
    message: { text: [message, ...advice].join(" ") },
    locations: [location(diagnostic)],
    ...(steps.length > 0 && (kind === "flow" ? path : related)),
  };
}

const step = (note: Note & Position): object => ({ ...location(note), message: { text: note.message } });

const location = ({ file, line, column }: Position): object => ({
  physicalLocation: { artifactLocation: { uri: uri(file) }, region: { startLine: line, startColumn: column } },
});

const uri = (file: string): string =>
  isAbsolute(file) ? pathToFileURL(file).href : file.split("/").map(encodeURIComponent).join("/");

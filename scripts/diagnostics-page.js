// The manual's page on diagnostics, made from the catalogue that also words the messages.

import { catalogue } from "../src/diagnostics/catalogue.ts";

export const PAGE = new URL("../docs/diagnostics.md", import.meta.url);

const KINDS = {
  flow: "Data could reach a place whose label is too low for it.",
  type: "A label or a type is unknown, misplaced or inconsistent.",
  syntax: "The text is not a program.",
  unsupported: "The program uses something that the monitor cannot track.",
  policy: "The policy is wrong, or the program asks for something that the policy does not offer.",
  limit: "The input is past one of the [limits](limits.md).",
};

const INTRODUCTION = `<!-- Generated from src/diagnostics/codes by \`npm run docs:diagnostics\`. -->

# Diagnostics

A message gives its code in square brackets. The same code is in \`--json\` output, in SARIF's \`ruleId\`, and in the
\`code\` of a [\`Diagnostic\`](api.md#diagnostics). Codes are grouped here by their \`kind\`. An error prevents compilation.
A warning does not, and the command line shows it only under \`penstock check\`.
`;

const RUN_TIME = "The `code` of an error that a compiled program throws.";

/** How the catalogue marks a code that a run reports, and not the compiler. */
const RUN_TIME_OPENING = /^At run time, (.)/;

const atRunTime = ([, { about }]) => RUN_TIME_OPENING.test(about);

const cell = (text) => text.replaceAll("|", "\\|").replaceAll("\n", " ");

function section(title, meaning, entries) {
  const rows = entries
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(
      ([code, { severity, about }]) =>
        `| \`${code}\` | ${severity === "warning" ? "Warning. " : ""}${cell(about.replace(RUN_TIME_OPENING, (_, first) => first.toUpperCase()))} |`,
    );
  return [`## ${title}`, "", meaning, "", "| Code | Meaning |", "| --- | --- |", ...rows, ""].join("\n");
}

export function diagnosticsPage() {
  const compileTime = Object.entries(catalogue).filter((entry) => !atRunTime(entry));
  const ofKind = (kind) => compileTime.filter(([, entry]) => entry.kind === kind);
  return [
    INTRODUCTION,
    ...Object.entries(KINDS).map(([kind, meaning]) => section(kind, meaning, ofKind(kind))),
    section("At run time", RUN_TIME, Object.entries(catalogue).filter(atRunTime)),
  ].join("\n");
}

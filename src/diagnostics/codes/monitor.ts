// The monitor's own stops and faults, and the wording of the paths that explain a stop.

import { flowStopped } from "../../../runtime/wording.ts";
import { entry } from "../entry.ts";

type Stopped = { from: string; to: string; sink: string; reused: string | undefined };

const stop = (about: string, advice: string) =>
  entry<Stopped>({
    kind: "flow",
    about: `At run time, ${about}`,
    message: ({ from, to, sink }) => flowStopped(from, sink, to),
    advice: ({ reused }) =>
      reused
        ? `${advice} A label never falls: if ${reused} has since been given public data, use a new variable for that.`
        : advice,
  });

const fault = (kind: "type" | "unsupported" | "policy", about: string) =>
  entry<{ message: string }>({ kind, about: `At run time, ${about}`, message: ({ message }) => message });

export const monitorCodes = {
  "stopped-output": stop(
    "a value, or the decision to send it, was too secret for an output, the console, a host function or an export's result.",
    "Send it to a channel that may see it, keep it from depending on the secret, or declassify it where the policy allows.",
  ),
  "stopped-assignment": stop(
    "a value was too secret for the labelled variable, parameter, field or result that was to take it.",
    "Raise or remove that label, or keep the secret apart.",
  ),
  "stopped-branch": stop(
    "a branch on a secret could have written something with a lower label. It is stopped whether or not that arm runs.",
    "Raise or remove that label, or move the write out of the branch.",
  ),
  "stopped-cast": stop(
    "a value was too secret for a cast, or for any pair of the policy that allows a `declassify`.",
    "A cast never lowers a label. Only declassify does, from the labels that the policy lists.",
  ),
  "closed-world": fault(
    "unsupported",
    "a computed key or an unexpected receiver would have reached a built-in outside the table, or changed one; or a bundler has rewritten the code unsafely. The program cannot catch it.",
  ),
  overflow: fault("type", "an integer of a `.while` program passed 2^53 − 1."),
  "division-by-zero": fault("type", "a `.while` program divided by zero."),
  "input-type": fault("policy", "an input of a `.while` program did not have its variable's type."),
};

/** How an operation carries a label, and what a check protects. */
export type StepKind = "labelled" | "input" | "assign" | "branch" | "write set" | "store" | "call" | "return" | "throw";
export type SinkKind = "output" | "console" | "host" | "reply" | "variable" | "result" | "cast" | "declassify";

type Named = { name?: string; label: string };

export const STEP_WORDING: Record<StepKind, (step: Named) => string> = {
  labelled: ({ name, label }) => (name ? `${name} is labelled ${label} here.` : `Data is labelled ${label} here.`),
  input: ({ name }) => `The secret enters here, through ${name}.`,
  assign: ({ name }) => `It flows into ${name}.`,
  branch: () => "This decision depends on it.",
  "write set": ({ name }) =>
    `Either way, ${name || "what this decision may write"} now depends on it too: the branch that writes need not have been taken.`,
  store: () => "It is stored in an object here.",
  call: () => "It is passed on by this call.",
  return: () => "It is returned here.",
  throw: () => "Whether this throws depends on it, even in a run where it does not.",
};

export const SINK_WORDING: Record<SinkKind, (name?: string) => string> = {
  output: () => "this output",
  console: () => "the console",
  host: (name) => `host.${name}`,
  reply: (name) => `the result of ${name}`,
  variable: (name) => `variable ${name}`,
  result: (name) => `the result of ${name || "this function"}`,
  cast: () => "this cast",
  declassify: () => "this declassify",
};

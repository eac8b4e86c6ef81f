// What the page and its worker say to each other. Types only, and all plain data.

import type { Diagnostic, Note } from "../diagnostics/diagnostic.ts";
import type { Label } from "../policy/types.ts";
import type { Execution, MonitorName, Step } from "../reference/index.ts";

export interface Program {
  filename: string;
  source: string;
  /** The text of the policy; absent for the default one. */
  policy?: string;
}

export interface NamedLabel {
  name: string;
  label: Label;
}

export interface Compiled {
  diagnostics: Diagnostic[];
  code?: string;
  checks?: number;
  /** The labels at which a run may be observed, lower ones first. */
  observers: NamedLabel[];
}

export interface Output {
  channel: NamedLabel;
  /** `console.log` or `host.track`; absent for `output`. */
  via?: string;
  text: string;
}

export interface Failure extends Note {
  code: string;
  notes: Note[];
}

/** How a run ended. `inputs` means that it never began, and `timeout` is added by the page. */
export interface Ending {
  status: "done" | "abort" | "error" | "inputs" | "timeout";
  failure?: Failure;
  /** How many outputs came after the last one sent. */
  omitted?: number;
}

export interface Trace extends Omit<Execution, "steps"> {
  steps: Step[];
  /** Whether the run has no steps beyond these. */
  complete: boolean;
}

export interface Tasks {
  compile: { request: { program: Program; optimize: boolean }; reply: Compiled };
  run: { request: { program: Program; code: string; inputs: string }; reply: Ending };
  trace: { request: { program: Program; inputs: string; monitor: MonitorName }; reply: Trace | { refusal: string } };
}

export type Task = keyof Tasks;
export type Request = { [T in Task]: { task: T } & Tasks[T]["request"] }[Task];

/** Outputs are sent as they happen, so that a run which never ends still shows them. */
export type Message =
  | { type: "ready" }
  | { type: "output"; output: Output }
  | { type: "reply"; reply: Tasks[Task]["reply"] }
  | { type: "crash"; message: string };

export interface Example {
  group: string;
  title: string;
  about: string;
  language: "javascript" | "while";
  source: string;
  policy: string;
  inputs: [string, string];
}

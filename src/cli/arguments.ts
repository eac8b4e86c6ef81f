// What each command is given, once its flags are parsed.

import type { RunOptions } from "../../runtime/node/options.ts";
import type { Target } from "../api.ts";
import type { MonitorName } from "../reference/monitors/names.ts";

export interface BuildArguments {
  file: string;
  out: string;
  target: Target;
  "global-name": string | undefined;
  policy: string | undefined;
  optimize: boolean;
  "self-check": boolean | undefined;
  watch: boolean | undefined;
}

export interface CheckArguments {
  files: string[];
  policy: string | undefined;
  strict: boolean | undefined;
  json: boolean | undefined;
  format: "text" | "json" | "sarif" | undefined;
}

export interface RunArguments extends RunOptions {
  file: string;
  policy: string | undefined;
  optimize: boolean;
  "self-check": boolean | undefined;
}

export interface PlaygroundArguments {
  port: number | undefined;
  out: string | undefined;
}

export interface SteppingArguments {
  file: string;
  input: string[] | undefined;
  label: string[] | undefined;
  steps: number;
  json: boolean | undefined;
}

export interface TraceArguments extends SteppingArguments {
  monitor: MonitorName;
}

export interface PairArguments extends SteppingArguments {
  observer: string | undefined;
}

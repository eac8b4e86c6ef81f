// What a host sees of a compiled program. Types only.

import type { Manifest } from "./contract.ts";

export interface Labelled<T = unknown> {
  readonly value: T;
  readonly label: string;
}

export interface StartOptions {
  inputs?: Record<string, unknown>;
  host?: object;
  onOutput?: (label: string, value: unknown) => void;
  console?: object;
  hold?: boolean;
  reveal?: boolean;
}

export type Exports = Record<string, (...args: unknown[]) => unknown>;

export interface Position {
  file: string;
  line: number;
  column: number;
}

/** A step of a stop's path, or (with no position) advice on what to do. */
export interface Note extends Partial<Position> {
  message: string;
}

/** A `FlowError` or a `ProgramError`. */
export interface RunError extends Error, Position {
  code: string;
  notes?: Note[];
  /** On what an export with `returns: "?"` threw. */
  label?: string;
}

export type Lattice = Pick<Manifest, "labels" | "principals" | "console">;

/** The exports of the `module` target, and the global of the `script` target. */
export interface CompiledProgram {
  start(options?: StartOptions): Exports;
  labelled<T>(value: T, label: string): Labelled<T>;
  lattice: Lattice;
}

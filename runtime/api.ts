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
  /** By async host function: the milliseconds after which a call of it fails with a `TimeoutError`. */
  deadlines?: Record<string, number>;
  /** Is told of a failure that ends the instance while no call is waiting for it. */
  onError?: (error: RunError) => void;
}

/** Functions, and getters of data. */
export type Exports = Record<string, unknown>;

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
  start(options?: StartOptions): Exports | Promise<Exports>;
  labelled<T>(value: T, label: string): Labelled<T>;
  lattice: Lattice;
}

import { catalogue, type Code, type Details } from "./catalogue.ts";
import type { Kind } from "./entry.ts";
import { positionOf, type Position, type Span } from "./source.ts";

/** A step of an explanation, or (with no position) advice on what to do. */
export interface Note extends Partial<Position> {
  message: string;
}

export interface Diagnostic extends Position {
  severity: "error" | "warning";
  kind: Kind;
  code: string;
  message: string;
  notes: Note[];
}

export const noteAt = (at: Span, message: string): Note => ({ message, ...positionOf(at) });

/** Collects one compilation's diagnostics. A code is reported once per place. */
export class Diagnostics {
  readonly list: Diagnostic[] = [];
  /** The text of each file read, for code frames. */
  readonly sources = new Map<string, string>();
  readonly #seen = new Set<string>();
  #failed = false;

  /** Whether any error has been reported. */
  get failed(): boolean {
    return this.#failed;
  }

  /** Takes over what a trial run of a stage reported. */
  adopt(other: Diagnostics): void {
    for (const diagnostic of other.list) this.list.push(diagnostic);
    this.#failed ||= other.failed;
  }

  report<C extends Code>(code: C, at: Span, details: Details<C>, notes: Note[] = []): void {
    const entry = catalogue[code];
    const { severity = "error", kind } = entry;
    const message = entry.message(details as never);
    const identity = `${at.file.name}:${at.start}:${message}`;
    if (this.#seen.has(identity)) return;
    this.#seen.add(identity);
    this.#failed ||= severity === "error";
    const advice = entry.advice?.(details as never);
    this.list.push({
      severity,
      kind,
      code,
      message,
      ...positionOf(at),
      notes: advice ? [...notes, { message: advice }] : notes,
    });
  }
}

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

/** Something that cannot be tracked. It counts only if it may be reached. */
export type Refusal = { [C in Code]: { code: C; details: Details<C> } }[Code];

export const messageOf = ({ code, details }: Refusal): string => catalogue[code].message(details as never);

export const noteAt = (at: Span, message: string): Note => ({ message, ...positionOf(at) });

const TRAPPED = "This is in a dependency, so it is compiled to a trap: a run that gets here ends.";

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

  /** Takes over what was set aside until it was known to count. */
  adopt(other: Diagnostics): void {
    for (const diagnostic of other.list) this.list.push(diagnostic);
    this.#failed ||= other.failed;
  }

  report<C extends Code>(code: C, at: Span, details: Details<C>, notes: Note[] = []): void {
    const { severity = "error", advice } = catalogue[code];
    const last = advice?.(details as never);
    this.#add({ code, details } as Refusal, at, severity, last ? [...notes, { message: last }] : notes);
  }

  /** An error in the user's own files. In a dependency, where a trap stands in its place, a warning. */
  refuse(refusal: Refusal, at: Span): void {
    if (at.file.dependency) this.#add(refusal, at, "warning", [{ message: TRAPPED }]);
    else this.report(refusal.code, at, refusal.details);
  }

  #add(finding: Refusal, at: Span, severity: Diagnostic["severity"], notes: Note[]): void {
    const { code } = finding;
    const message = messageOf(finding);
    const identity = `${at.file.name}:${at.start}:${message}`;
    if (this.#seen.has(identity)) return;
    this.#seen.add(identity);
    this.#failed ||= severity === "error";
    this.list.push({ severity, kind: catalogue[code].kind, code, message, ...positionOf(at), notes });
  }
}

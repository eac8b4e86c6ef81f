import type { Span } from "../diagnostics/source.ts";

/** Ends a run: `abort` is the monitor's, and `error` is an overflow or a division by zero. It holds no value. */
export class Halt extends Error {
  readonly status: "abort" | "error";
  readonly rule: string;
  readonly at: Span;

  constructor(status: Halt["status"], rule: string, at: Span, message: string) {
    super(message);
    this.status = status;
    this.rule = rule;
    this.at = at;
  }
}

/** Throwing stands in for the rules that only pass an abort outward, such as M-Seq-Err. */
export function abort(rule: string, at: Span, message: string): never {
  throw new Halt("abort", rule, at, message);
}

export type Kind = "syntax" | "type" | "flow" | "unsupported" | "policy" | "limit";

/** The wording of one diagnostic code. Detection lives with the stage that reports it. */
export interface Entry<D> {
  kind: Kind;
  /** Defaults to an error. */
  severity?: "error" | "warning";
  /** What the code means, for the manual and for SARIF. */
  about: string;
  message(details: D): string;
  /** What to do about it: the last note. */
  advice?(details: D): string;
}

export const entry = <D = Record<string, never>>(wording: Entry<D>): Entry<D> => wording;

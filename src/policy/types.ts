/**
 * A label is a set of bits, one for each meet-irreducible label that it does not flow to. Bottom is 0, join is `|`,
 * and `a` flows to `b` when `(a & ~b) === 0`, in any finite lattice. Meet is not `&`.
 */
export type Label = number;

/** A static label, or the unknown one. */
export type Gradual = Label | "?";

export const flowsTo = (from: Label, to: Label): boolean => (from & ~to) === 0;

export interface Lattice {
  top: Label;
  /** Every label, lower ones first; for principal sets, only `public` and each principal. */
  names: [name: string, label: Label][];
  /** Whether labels are sets of principals, written `alice+bob`. */
  principals: boolean;
  parse(name: string): Label | undefined;
  name(label: Label): string;
  /** The valid name nearest to a misspelt one. */
  suggest(name: string): string | undefined;
}

/** The labels of data that enters: one for all of it, or one per key, where `*` stands for every other key. */
export type DataLabels = Gradual | Map<string, DataLabels>;

export const leavesOf = (labels: DataLabels): Gradual[] =>
  labels instanceof Map ? [...labels.values()].flatMap(leavesOf) : [labels];

export interface HostPolicy {
  accepts: Label;
  returns: DataLabels;
  async: boolean;
  pure: boolean;
  /** The label of a failure, if the program can catch one. */
  throws?: Label;
  /** Whether that label was only inferred, and is not bottom. An export's boundary then does not handle the failure. */
  unexpected: boolean;
}

export interface ExportPolicy {
  params: DataLabels[];
  returns: Gradual;
}

/** A policy with its defaults filled in. `inputs` and `exports` are absent when the file lacks those keys. */
export interface Policy {
  lattice: Lattice;
  inputs?: Map<string, DataLabels>;
  console: Label;
  /** The most that may decide an engine error which the program catches. */
  catches: Label;
  time: "logical" | "real";
  host: Map<string, HostPolicy>;
  exports?: Map<string, ExportPolicy>;
  declassify: { from: Label; to: Label }[];
}

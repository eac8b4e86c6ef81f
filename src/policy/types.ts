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

export interface HostPolicy {
  accepts: Label;
  returns: DataLabels;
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
  host: Map<string, HostPolicy>;
  exports?: Map<string, ExportPolicy>;
  declassify: { from: Label; to: Label }[];
}

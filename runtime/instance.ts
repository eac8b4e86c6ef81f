// What the parts of the boundary share. Types only.

import type { Lattice, Position, StartOptions } from "./api.ts";
import type { Body, Cells, Label, Layout, Place, Port } from "./contract.ts";

/** Fields that would be `null`, zero or unread are left out. */
export interface LinkedPort extends Partial<Port> {
  kind: Port["kind"];
  name: string;
  place: Port["place"];
  /** How messages name a result or arguments: `host.verify()`. */
  title?: string;
  /** The join of its static labels. It counts as entered whichever keys arrive, since their presence may be secret. */
  floor?: Label;
}

/** The manifest as it ships, with what is known only once the program has been printed. */
export interface Linked {
  lattice: Lattice;
  constants?: Label;
  waits?: boolean;
  /** The last is the start of the entry file, for failures that have no better place. */
  places: Position[];
  /** By place. */
  checks?: Record<number, Place["check"]>;
  quotable?: Record<number, Place["quotable"]>;
  ports: LinkedPort[];
  layouts?: Layout[];
  /** The files of `lines`. */
  files: string[];
  /** For each printed line, counting back from the anchor: `line:column:file`, or nothing. Commas separate them. */
  lines: string;
  /** In a large program, stands for `places`, `checks`, `layouts`, `files` and `lines`. */
  packed?: Packed;
  /** The length of the loader's text, which shows whether a bundler has reprinted it. */
  size: number;
}

export interface Packed {
  /** Each name, less the start that it shares with the one before. */
  files: string[];
  /**
   * Its rows are the file, line and column of each position; the position of each place; twice that of each part of
   * `lines` (odd if it is empty) and its printed column (0 if it starts the line); and each file's shared start.
   */
  positions: string;
  /** Layouts whose numbers are all 0. A row of `layouts` has the index of one, and then its numbers. */
  outlines: Layout[];
  layouts: string;
  /** Each string in them is an index into `words`. */
  checks: [place: number, check: Place["check"]][];
  words: string[];
}

/** Holds the program's text. The anchor makes an error on the loader's last line of code. */
export type Loader = (...helpers: never[]) => [body: Body, anchor: () => Error];

export interface Instance {
  manifest: Linked;
  options: StartOptions;
  /** By port: the join of the labels that it has brought. */
  entered: Label[];
  /** By port: an input, or the running export's arguments. */
  received: unknown[];
  /** Deliveries that `hold` has put off. */
  held: (() => void)[];
  /** The highest label that an error may quote now. */
  bound: Label;
  /** False once a bundler has moved the program's lines. */
  anchor: (() => Error) | false;
  cells?: Cells;
}

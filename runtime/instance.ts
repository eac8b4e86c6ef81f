// What the parts of the boundary share. Types only.

import type { StartOptions } from "./api.ts";
import type { Body, Cells, Label, Manifest, PlaceId, Port } from "./contract.ts";

export interface LinkedPort extends Port {
  /** How messages name its data: `input("user")`. */
  title: string;
  /** The join of its static labels. It counts as entered whichever keys arrive, since their presence may be secret. */
  floor: Label;
}

/** A manifest with what is known only once the program has been printed. */
export interface Linked extends Manifest {
  ports: LinkedPort[];
  /** The start of the entry file, for failures that have no better place. */
  start: PlaceId;
  /** The files of `lines`. */
  files: string[];
  /** For each printed line, counting back from the anchor: `line:column:file`, or nothing. Commas separate them. */
  lines: string;
  /** The length of the loader's text, which shows whether a bundler has reprinted it. */
  size: number;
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
  /** Absent once a bundler has moved the program's lines. */
  anchor?: () => Error;
  cells?: Cells;
}

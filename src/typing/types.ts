import type { Span } from "../diagnostics/source.ts";
import type { DataLabels, Gradual, Label } from "../policy/types.ts";

/** Where a static label came from, for the notes of an error. */
export interface Origin {
  label: Label;
  at: Span;
  /** The subject of "… is secret". */
  what: string;
}

/** What is known of a value at compile time. On an object, `label` is that of the reference. */
export interface Type {
  label: Gradual;
  /** One for each distinct label that went into `label`. */
  origins: readonly Origin[];
  /** The join of all that a literal holds. */
  contents?: Type;
  /** The policy's labels for the parts of data that has just entered. */
  parts?: { labels: ReadonlyMap<string, DataLabels>; at: Span; what: string };
}

export const BOTTOM: Type = { label: 0, origins: [] };
export const UNKNOWN: Type = { label: "?", origins: [] };

export function labelled(labels: DataLabels | undefined, at: Span, what: string): Type {
  if (labels === undefined || labels === "?") return UNKNOWN;
  if (typeof labels !== "number") return { ...BOTTOM, parts: { labels, at, what } };
  return labels === 0 ? BOTTOM : { label: labels, origins: [{ label: labels, at, what }] };
}

/** The paper's operations on gradual labels, in one lattice. */
export class Types {
  constructor(private readonly top: Label) {}

  /** The consistent join: `?` absorbs every label but the top. */
  join(a: Type, b: Type): Type {
    if (a.label === "?") return b.label === this.top ? reference(b) : UNKNOWN;
    if (b.label === "?") return a.label === this.top ? reference(a) : UNKNOWN;
    const label = a.label | b.label;
    if (label === a.label) return reference(a);
    if (label === b.label) return reference(b);
    const others = b.origins.filter((origin) => !a.origins.some((known) => known.label === origin.label));
    return { label, origins: [...a.origins, ...others] };
  }

  /** Whatever is read through a reference: at least as secret as it, and otherwise unknown. */
  through(type: Type): Type {
    return this.join(type, UNKNOWN);
  }

  /** The property `key` of a value. */
  part(type: Type, key: string): Type {
    if (!type.parts) return this.through(type);
    const { labels, at, what } = type.parts;
    // An array's length is no key of the data, so `*` does not cover it.
    const found = labels.get(key) ?? (key === "length" ? undefined : labels.get("*"));
    return labelled(found, at, `\`${key}\` of ${what}`);
  }

  /** All that is evidently reachable from a value. */
  deep(type: Type): Type {
    let result = this.join(type, type.contents ?? BOTTOM);
    for (const key of type.parts?.labels.keys() ?? []) result = this.join(result, this.deep(this.part(type, key)));
    return result;
  }
}

/** Forgets the structure, which a join of two values no longer has. */
const reference = (type: Type): Type =>
  type.contents || type.parts ? { label: type.label, origins: type.origins } : type;

import { noteAt, type Diagnostics, type Note } from "../diagnostics/diagnostic.ts";
import type { SourceFile, Span } from "../diagnostics/source.ts";
import { flowsTo, type Gradual, type Label, type Lattice } from "../policy/types.ts";
import { BOTTOM, type Type, type Types } from "./types.ts";

/** A decision: the type of what is tested, and where. */
export interface Guard {
  type: Type;
  at: Span;
}

/**
 * The paper's pc, as the guards around a point. A loop's guards grow until its end has been seen, since a late `break`
 * decides whether its first statement runs again. So `type` is worked out only after the walk.
 */
export interface Pc {
  readonly outer: Pc | undefined;
  readonly guards: Guard[];
  type: Type;
}

/** Something with a fixed upper bound. Without `declared` it is a channel, whose label the policy or the call gives. */
export interface Sink {
  label: Gradual | undefined;
  name: string;
  declared?: Span;
}

/** Whether a type is consistently below a static label. */
export const admits = (bound: Label, { label }: Type): boolean => label === "?" || flowsTo(label, bound);

/** Collects what must hold, and reports what does not, in source order. */
export class Flows {
  readonly #pcs: Pc[] = [];
  readonly #pending: { at: Span; report: () => void }[] = [];

  constructor(
    private readonly lattice: Lattice,
    private readonly types: Types,
    private readonly diagnostics: Diagnostics,
  ) {}

  raise(outer: Pc | undefined, guards: Guard[]): Pc {
    const pc = { outer, guards, type: BOTTOM };
    this.#pcs.push(pc);
    return pc;
  }

  /** The value must flow to the sink, and so must the pc, if there is one (Assign, Out). */
  require(value: Type, pc: Pc | undefined, sink: Sink, at: Span): void {
    const bound = sink.label;
    if (typeof bound !== "number" || (!pc && admits(bound, value))) return;
    const report = (): void => {
      const culprit = admits(bound, value) ? pc?.type : value;
      if (!culprit || admits(bound, culprit)) return;
      const details = { ...this.#names(culprit, bound), sink: sink.name };
      const notes = this.#sources(culprit, bound);
      if (culprit !== value) notes.push(...this.#branch(pc, bound));
      if (sink.declared) notes.push(noteAt(sink.declared, `${capitalise(sink.name)} is declared ${details.to} here.`));
      if (culprit !== value) this.diagnostics.report("implicit-flow", at, details, notes);
      else this.diagnostics.report("explicit-flow", at, { ...details, channel: !sink.declared }, notes);
    };
    this.#pending.push({ at, report });
  }

  /** The paper's Cast. A `declassify` also accepts a value that flows to one of `released`. */
  requireCast(value: Type, bound: Label, released: Label[] | undefined, at: Span): void {
    if (admits(bound, value) || released?.some((from) => admits(from, value))) return;
    const code = released ? "unreleasable-label" : "downward-cast";
    const report = (): void =>
      this.diagnostics.report(code, at, this.#names(value, bound), this.#sources(value, bound));
    this.#pending.push({ at, report });
  }

  report(files: readonly SourceFile[]): void {
    for (const pc of this.#pcs) {
      pc.type = pc.guards.reduce((type, guard) => this.types.join(type, guard.type), pc.outer?.type ?? BOTTOM);
    }
    const order = new Map(files.map((file, index) => [file, index]));
    const rank = ({ file }: Span): number => order.get(file) ?? 0;
    this.#pending.sort((a, b) => rank(a.at) - rank(b.at) || a.at.start - b.at.start);
    for (const { report } of this.#pending) report();
  }

  #names({ label }: Type, bound: Label): { from: string; to: string } {
    return { from: this.lattice.name(label as Label), to: this.lattice.name(bound) };
  }

  #sources(type: Type, bound: Label): Note[] {
    const offending = type.origins.filter(({ label }) => !flowsTo(label, bound));
    return offending.map(({ label, at, what }) => noteAt(at, `${capitalise(what)} is ${this.lattice.name(label)}.`));
  }

  #branch(innermost: Pc | undefined, bound: Label): Note[] {
    for (let pc = innermost; pc; pc = pc.outer) {
      const guard = pc.guards.find(({ type }) => !admits(bound, type));
      if (guard) return [noteAt(guard.at, "This branch decides by it.")];
    }
    return [];
  }
}

const capitalise = (text: string): string => text[0].toUpperCase() + text.slice(1);

import type { Comment } from "acorn";
import { distance } from "fastest-levenshtein";
import { noteAt, type Diagnostics } from "../../diagnostics/diagnostic.ts";
import type { SourceFile, Span } from "../../diagnostics/source.ts";
import type { Label, Lattice } from "../../policy/types.ts";

export interface Tag {
  /** Absent for `?`. */
  label: Label | undefined;
  at: Span;
}

/** An `@`, a word, and the rest of its line up to another tag, less trailing spaces and stars. */
const CANDIDATE = /@([ \t]?)([a-z]+)([^@\r\n\u2028\u2029]*[^@\s*])?/gi;
const SPACE = /\s*/y;

const firstWord = (rest: string): string => rest.replace(/^:\s*|[\s}].*$/g, "");

export function readLabel(name: string, at: Span, lattice: Lattice, diagnostics: Diagnostics): Label | undefined {
  const label = lattice.parse(name);
  if (label === undefined) {
    const labels = lattice.names.map(([known]) => known);
    diagnostics.report("unknown-label", at, { name, nearest: lattice.suggest(name), labels });
  }
  return label;
}

/** The `@label` tags of one file, by the offset of the token that follows. Lowering takes each where it belongs. */
export class Tags {
  readonly #waiting = new Map<number, Tag>();
  readonly #taken = new Set<Tag>();
  /** A package that does not use Penstock has its own meaning for `@label`, and its user cannot mend a slip. */
  readonly #foreign: boolean;

  constructor(
    private readonly file: SourceFile,
    comments: Comment[],
    private readonly lattice: Lattice,
    private readonly diagnostics: Diagnostics,
  ) {
    this.#foreign = file.dependency && !/["']penstock["']/.test(file.text);
    let run: Tag[] = [];
    comments.forEach((comment, index) => {
      if (comment.value.includes("@")) for (const tag of this.#read(comment)) run.push(tag);
      if (run.length === 0) return;
      SPACE.lastIndex = comment.end;
      SPACE.test(file.text);
      const next = SPACE.lastIndex;
      if (comments[index + 1]?.start === next) return;
      for (const tag of run) this.#attach(next, tag);
      run = [];
    });
  }

  /** The tag before the node that starts here. Of two nodes that start together, the first to ask has it. */
  take(start: number): Tag | undefined {
    const tag = this.#waiting.get(start);
    if (!tag || this.#taken.has(tag)) return undefined;
    this.#taken.add(tag);
    return tag;
  }

  /** Passes a tag on from `export` to the declaration after it. */
  forward(from: number, to: number): void {
    const tag = this.#waiting.get(from);
    if (!tag || from === to) return;
    this.#waiting.delete(from);
    this.#attach(to, tag);
  }

  /** Whether there is a tag that is well formed. */
  get any(): boolean {
    return this.#waiting.size > 0;
  }

  reportLeftovers(): void {
    for (const tag of this.#waiting.values()) {
      if (!this.#taken.has(tag)) this.diagnostics.report(this.#foreign ? "ignored-tag" : "misplaced-tag", tag.at, {});
    }
  }

  #attach(start: number, tag: Tag): void {
    const other = this.#waiting.get(start);
    if (!other) this.#waiting.set(start, tag);
    else if (this.#foreign) this.diagnostics.report("ignored-tag", tag.at, {});
    else this.diagnostics.report("duplicate-tag", tag.at, {}, [noteAt(other.at, "The other label is here.")]);
  }

  *#read(comment: Comment): Generator<Tag> {
    const { file, lattice, diagnostics } = this;
    for (const match of comment.value.matchAll(CANDIDATE)) {
      const [whole, gap, word, rest = ""] = match;
      const written = `@${gap}${word}`;
      const before = comment.value[match.index - 1] ?? " ";
      const name = rest.trim();
      const standsAlone = gap === "" && /[\s*/]/.test(before);
      if (before === "`" || !this.#meansLabel(word.toLowerCase(), name, standsAlone)) continue;

      const start = comment.start + 2 + match.index;
      const at = file.span(start, start + whole.length);
      const isDocumentation = comment.type === "Block" && comment.value[0] === "*";
      const hasOneWord = standsAlone && /^\s+\S+$/.test(rest);
      if (this.#foreign && !(written === "@label" && isDocumentation && hasOneWord && this.#isLabel(name))) {
        if (this.#isLabel(firstWord(name))) diagnostics.report("ignored-tag", at, {});
      } else if (written !== "@label") diagnostics.report("misspelt-tag", at, { written });
      else if (!isDocumentation) diagnostics.report("tag-in-plain-comment", at, {});
      else if (!hasOneWord) diagnostics.report("malformed-tag", at, {});
      else yield { label: name === "?" ? undefined : readLabel(name, at, lattice, diagnostics), at };
    }
  }

  /** A slip of `@label` counts by itself. A looser likeness, as in `@babel` or `{@label X}`, needs a label after it. */
  #meansLabel(word: string, rest: string, standsAlone: boolean): boolean {
    const edits = distance(word, "label");
    const shuffled = word.length === 5 && [...word].sort().join("") === "abell";
    if (standsAlone && (shuffled || word.startsWith("label") || (word[0] === "l" && edits <= 1))) return true;
    return edits <= 2 && this.#isLabel(firstWord(rest));
  }

  #isLabel(name: string): boolean {
    return this.lattice.parse(name) !== undefined;
  }
}

// What in a file's text says that it is meant to be monitored. Every script of a build passes through here, so a
// rough search comes first, and only a file that it suspects is parsed.

import type { Comment } from "acorn";
import { Names } from "../core/names.ts";
import { Diagnostics } from "../diagnostics/diagnostic.ts";
import { SourceFile } from "../diagnostics/source.ts";
import { defaultLattice } from "../policy/lattice.ts";
import type { Lattice } from "../policy/types.ts";
import { parse } from "../syntax/javascript/parse.ts";
import { survey } from "../syntax/javascript/survey.ts";
import { Tags } from "../syntax/javascript/tags.ts";

const IMPORTS = 'it imports "penstock"';
const TAGGED = "it has a @label tag";

const ROUGH_IMPORT = /\b(?:from|import|require)\s*\(?\s*["']penstock["']/;
const ROUGH_COMMENT = /\/\*([^]*?)(?:\*\/|$)|\/\/(.*)/g;

/** The reason to monitor this text, if there is one. In a package, only a tag with one of the lattice's labels counts. */
export function markIn(text: string, path = "", lattice: () => Lattice = defaultLattice): string | undefined {
  if (!/["']penstock["']/.test(text) && !hasTag(new SourceFile("", text), [comment(text, 0)], lattice))
    return undefined;
  const file = new SourceFile(path, text);
  const parsed = parse(file, "ambiguous", new Names(), new Diagnostics());
  if (parsed) {
    const imports = parsed.body.some((node) => "source" in node && node.source?.value === "penstock");
    if (imports || survey(parsed.body).requests.has("penstock")) return IMPORTS;
    return hasTag(file, parsed.comments, lattice) ? TAGGED : undefined;
  }
  // JSX, a component or a syntax error: a false alarm is better than silence.
  if (ROUGH_IMPORT.test(text)) return IMPORTS;
  const rough = Array.from(text.matchAll(ROUGH_COMMENT), (match) => comment(match[1] ?? match[2], match.index));
  return hasTag(file, rough, lattice) ? TAGGED : undefined;
}

const comment = (value: string, start: number): Comment => ({ type: "Block", value, start, end: start + value.length });

/** The compiler's own reader decides, so a misspelt tag counts too. */
function hasTag(file: SourceFile, comments: Comment[], lattice: () => Lattice): boolean {
  const diagnostics = new Diagnostics();
  return (
    new Tags(file, comments, file.dependency ? lattice() : defaultLattice(), diagnostics).any || diagnostics.failed
  );
}

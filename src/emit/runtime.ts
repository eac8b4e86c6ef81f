// Picks the part of the runtime that a program needs.

import type { Feature } from "../../runtime/features.ts";
import { declarations } from "./runtime.generated.ts";

/** A stretch of a declaration's text, and the other declarations that it mentions. */
export interface Piece {
  text: string;
  needs: string[];
  when?: Feature;
  unless?: Feature;
}

export interface Declaration {
  name: string;
  pieces: Piece[];
}

export type Features = Record<Feature, boolean>;

const byName: ReadonlyMap<string, Declaration> = new Map(declarations.map((entry) => [entry.name, entry]));

/** The text of these declarations and of all that they need, by name. Each follows what it needs, cycles aside. */
export function runtimeFor(roots: Iterable<string>, features: Partial<Features> = {}): Map<string, string> {
  const texts = new Map<string, string>();
  const seen = new Set<string>();
  const include = (name: string): void => {
    if (seen.has(name)) return;
    seen.add(name);
    const declaration = byName.get(name);
    if (!declaration) throw new Error(`The embedded runtime has no ${name}. Run npm run embed.`);
    const pieces = declaration.pieces.filter(
      ({ when, unless }) => (!when || features[when]) && !(unless && features[unless]),
    );
    for (const piece of pieces) piece.needs.forEach(include);
    texts.set(name, pieces.map((piece) => piece.text).join(""));
  };
  for (const root of roots) include(root);
  return texts;
}

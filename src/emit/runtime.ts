// Picks the part of the runtime that a program needs.

import type { Feature } from "../../runtime/features.ts";
import { declarations } from "./runtime.generated.ts";

/** A stretch of a declaration's text, and the other declarations that it mentions. */
export interface Piece {
  text: string;
  needs: string[];
  when?: Feature;
  unless?: Feature;
  /** Set on a method that is left out unless something mentions it. */
  method?: string;
}

export interface Declaration {
  name: string;
  pieces: Piece[];
}

export type Features = Record<Feature, boolean>;

const byName: ReadonlyMap<string, Declaration> = new Map(declarations.map((entry) => [entry.name, entry]));

/**
 * The text of these declarations and of all that they need, by name. Each follows what it needs, cycles aside. `caller`
 * is the program's text, which may call methods.
 */
export function runtimeFor(roots: string[], features: Partial<Features>, caller: string): Map<string, string> {
  const methods = new Set<string>();
  for (;;) {
    const unused = new Set<string>();
    const texts = closureOf(roots, ({ when, unless, method }) => {
      if (method) {
        if (!methods.has(method)) unused.add(method);
        return methods.has(method);
      }
      return (!when || features[when] === true) && !(unless && features[unless]);
    });
    const code = [caller, ...texts.values()];
    const called = [...unused].filter((method) => code.some((text) => new RegExp(`\\.${method}\\b`).test(text)));
    if (called.length === 0) return texts;
    for (const method of called) methods.add(method);
  }
}

function closureOf(roots: string[], isWanted: (piece: Piece) => boolean): Map<string, string> {
  const texts = new Map<string, string>();
  const seen = new Set<string>();
  const include = (name: string): void => {
    if (seen.has(name)) return;
    seen.add(name);
    const declaration = byName.get(name);
    if (!declaration) throw new Error(`The embedded runtime has no ${name}. Run npm run embed.`);
    const pieces = declaration.pieces.filter(isWanted);
    for (const piece of pieces) piece.needs.forEach(include);
    texts.set(name, pieces.map((piece) => piece.text).join(""));
  };
  roots.forEach(include);
  return texts;
}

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

const allPieces = declarations.flatMap(({ pieces }) => pieces);
const METHODS = allPieces.flatMap(({ method }) => method ?? []);

/** The methods that this text may call on anything but the variable `other`. */
export function methodsIn(text: string, other?: string): string[] {
  const unless = other ? `(?<!${other.replaceAll("$", "\\$")}\\.\\w+)` : "";
  return METHODS.filter((method) => text.includes(method) && new RegExp(`\\.${method}\\b${unless}`).test(text));
}

const calledBy: ReadonlyMap<Piece, string[]> = new Map(allPieces.map((piece) => [piece, methodsIn(piece.text)]));

/**
 * The text of these declarations and of all that they need, by name. Each follows what it needs, cycles aside. `called`
 * has the methods that the program calls.
 */
export function runtimeFor(roots: string[], features: Partial<Features>, called: string[]): Map<string, string> {
  const methods = new Set(called);
  const isWanted = ({ when, unless, method }: Piece): boolean =>
    method ? methods.has(method) : (!when || features[when] === true) && !(unless && features[unless]);
  for (;;) {
    const known = methods.size;
    const chosen = closureOf(roots, isWanted);
    for (const pieces of chosen.values())
      for (const piece of pieces) calledBy.get(piece)!.forEach((call) => methods.add(call));
    if (methods.size > known) continue;
    return new Map([...chosen].map(([name, pieces]) => [name, pieces.reduce((text, piece) => text + piece.text, "")]));
  }
}

function closureOf(roots: string[], isWanted: (piece: Piece) => boolean): Map<string, Piece[]> {
  const chosen = new Map<string, Piece[]>();
  const seen = new Set<string>();
  const include = (name: string): void => {
    if (seen.has(name)) return;
    seen.add(name);
    const declaration = byName.get(name);
    if (!declaration) throw new Error(`The embedded runtime has no ${name}. Run npm run embed.`);
    const pieces = declaration.pieces.filter(isWanted);
    for (const piece of pieces) piece.needs.forEach(include);
    chosen.set(name, pieces);
  };
  roots.forEach(include);
  return chosen;
}

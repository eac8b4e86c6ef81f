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

const METHODS = declarations.flatMap(({ pieces }) => pieces.flatMap(({ method }) => method ?? []));

/** The methods that this text may call on anything but the variable `other`. */
export function methodsIn(text: string, other?: string): string[] {
  const unless = other ? `(?<!${other.replaceAll("$", "\\$")}\\.\\w+)` : "";
  return METHODS.filter((method) => text.includes(method) && new RegExp(`\\.${method}\\b${unless}`).test(text));
}

/** A piece made ready, once, for all compilations: its text is indented, and its needs are indices of declarations. */
interface Part extends Omit<Piece, "needs"> {
  needs: number[];
  calls: string[];
}

const indices: ReadonlyMap<string, number> = new Map(declarations.map(({ name }, index) => [name, index]));

function indexOf(name: string): number {
  const index = indices.get(name);
  if (index === undefined) throw new Error(`The embedded runtime has no ${name}. Run npm run embed.`);
  return index;
}

const PARTS: Part[][] = declarations.map(({ pieces }) =>
  pieces.map(({ text, needs, when, unless, method }) => ({
    text: text.replaceAll("\n", "\n  "),
    needs: needs.map(indexOf),
    calls: methodsIn(text),
    when,
    unless,
    method,
  })),
);

export interface Selection {
  has(name: string): boolean;
  /** The declarations, indented once. Each follows what it needs, cycles aside. */
  text(): string;
}

/** These declarations and all that they need. `called` has the methods that the program calls. */
export function runtimeFor(roots: string[], features: Partial<Features>, called: string[]): Selection {
  const methods = new Set(called);
  const isWanted = ({ when, unless, method }: Part): boolean =>
    method ? methods.has(method) : (!when || features[when] === true) && !(unless && features[unless]);
  let chosen: number[] = [];
  for (let known = -1; known < methods.size;) {
    known = methods.size;
    chosen = closureOf(roots, isWanted);
    for (const index of chosen)
      for (const part of PARTS[index])
        if (part.calls.length > 0 && isWanted(part)) for (const call of part.calls) methods.add(call);
  }
  const textOf = (index: number): string =>
    PARTS[index].reduce((text, part) => (isWanted(part) ? text + part.text : text), "");
  return {
    has: (name) => chosen.includes(indexOf(name)),
    text: () => chosen.reduce((text, index) => `${text}  ${textOf(index)}\n`, ""),
  };
}

function closureOf(roots: string[], isWanted: (part: Part) => boolean): number[] {
  const chosen: number[] = [];
  const seen = new Array<boolean>(PARTS.length).fill(false);
  const include = (index: number): void => {
    if (seen[index]) return;
    seen[index] = true;
    for (const part of PARTS[index]) if (isWanted(part)) for (const need of part.needs) include(need);
    chosen.push(index);
  };
  for (const root of roots) include(indexOf(root));
  return chosen;
}

import type { Program } from "../../core/tree.ts";
import type { Diagnostics } from "../../diagnostics/diagnostic.ts";
import type { SourceFile } from "../../diagnostics/source.ts";
import { checkWhile } from "./check.ts";
import { lower } from "./lower.ts";
import { parseWhile } from "./parse.ts";

/** The file's name picks the language. */
export const isWhileName = (name: string): boolean => /\.while$/i.test(name);

/** The front end for the paper's notation. Flows are left to the typing stage, which both languages share. */
export function lowerWhile(file: SourceFile, diagnostics: Diagnostics): Program | undefined {
  const program = parseWhile(file, diagnostics);
  const lattice = program && checkWhile(program, diagnostics);
  return lattice && lower(program, lattice);
}

import type { CompiledProgram, Lattice } from "../api.ts";
import type { Label } from "../contract.ts";
import { nameLabel, parseLabel } from "../labels.ts";
import { unknownLabel } from "../wording.ts";
import { parseInputs, parseValue } from "./json.ts";
import { UsageError, type RunOptions } from "./options.ts";
import type { System } from "./system.ts";

/** The inputs that the flags give, with their marks. `--input` overrides the file. */
export async function gatherInputs(
  program: CompiledProgram,
  options: RunOptions,
  system: System,
): Promise<Record<string, unknown>> {
  const inputs = new Map(options.inputs === undefined ? [] : await readInputs(options.inputs, system));
  for (const pair of options.input ?? []) {
    const [name, text] = splitPair(pair, "--input takes name=value.");
    inputs.set(name, parseValue(text));
  }
  for (const pair of options.label ?? []) {
    const [name, label] = splitPair(pair, "--label takes name=label.");
    if (!inputs.has(name)) throw new UsageError(`--label names "${name}", but no such input is given.`);
    const bits = requireLabel(program.lattice, label, `--label ${name}`);
    inputs.set(name, program.labelled(inputs.get(name), nameLabel(program.lattice, bits)));
  }
  return Object.fromEntries(inputs);
}

/** `⊥` and `⊤` name the ends of a lattice that does not declare them itself. */
export function requireLabel(lattice: Lattice, name: string, flag: string): Label {
  const top = lattice.labels.reduce((bits, entry) => bits | entry[1], 0);
  const label = parseLabel(lattice, name) ?? (name === "⊥" ? 0 : name === "⊤" ? top : undefined);
  if (label !== undefined) return label;
  const known = lattice.labels.map((entry) => entry[0]);
  const nearest = known.reduce((a, b) => (editDistance(name, b) < editDistance(name, a) ? b : a));
  // One edit turns any letter into any other.
  const close = editDistance(name, nearest) <= Math.min(nearest.length - 1, Math.ceil(nearest.length / 3));
  const hint = close ? ` Did you mean "${nearest}"?` : "";
  throw new UsageError(`${unknownLabel(flag, name, lattice)}${hint}`);
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const cost = a[i].toLowerCase() === b[j].toLowerCase() ? 0 : 1;
      next.push(Math.min(row[j] + cost, row[j + 1] + 1, next[j] + 1));
    }
    row = next;
  }
  return row[b.length];
}

function splitPair(pair: string, usage: string): [string, string] {
  const equals = pair.indexOf("=");
  if (equals < 1) throw new UsageError(usage);
  return [pair.slice(0, equals), pair.slice(equals + 1)];
}

async function readInputs(file: string, system: System): Promise<[string, unknown][]> {
  const name = file === "-" ? "standard input" : file;
  const text = await system.readText(file).catch((error: unknown) => {
    throw unusableFile(name, error);
  });
  return parseInputs(text, name);
}

export async function loadHost(file: string, system: System): Promise<object> {
  const { default: main, ...named } = await system.importFile(file).catch((error: unknown) => {
    throw unusableFile(file, error);
  });
  if (typeof main !== "object" || main === null) return named;
  // The default export itself where it will do, so that its methods keep their `this`.
  return Object.keys(named).every((key) => key in main || key === "module.exports") ? main : { ...main, ...named };
}

function unusableFile(file: string, error: unknown): UsageError {
  const {
    code = "",
    message = String(error),
    line,
  } = Object(error) as { code?: string; message?: string; line?: number };
  const causes: Record<string, string> = {
    ENOENT: "There is no such file.",
    EISDIR: "This is a folder, not a file.",
    EACCES: "Permission to read the file is denied.",
  };
  return new UsageError(causes[code] ?? message, file, line);
}

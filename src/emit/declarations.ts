// The declaration file of the `module` target.

import type { Manifest } from "../../runtime/contract.ts";
import { isIdentifierName, isVariableName } from "../core/names.ts";
import type { Entry, Port, Program } from "../core/tree.ts";
import type { DataLabels, Lattice } from "../policy/types.ts";
import type { Reserved } from "../syntax/typescript/types/copier.ts";
import type { ExportType, ProgramTypes } from "../syntax/typescript/types/index.ts";
import { quote } from "./text.ts";
import { functionType, marked, MARKING, statedType } from "./typed.ts";

const COMMON = `/** A value that the host has marked, or the result of an export whose label is decided at run time. */
export interface Labelled<T = any> {
  readonly value: T;
  readonly label: Label;
}

export interface Options {
  inputs?: Inputs;
  host?: Host;
  onOutput?: (label: Label, value: any) => void;
  /** Gets the program's console calls. Its \`log\` stands in for any method that it lacks. */
  console?: { log(...args: any[]): void };
  /** Delivers outputs only once the run, or the call, has finished. */
  hold?: boolean;
  /** Lets errors quote data of any label, for debugging. */
  reveal?: boolean;
  deadlines?: Deadlines;
  /** Is told of a failure that ends the instance while no call is waiting. By default that is an unhandled rejection. */
  onError?: (error: FlowError | ProgramError) => void;
}

export interface Position {
  file: string;
  line: number;
  column: number;
}

/** A stop. The instance refuses further calls. */
export interface FlowError extends Error, Position {
  name: "FlowError";
  code: string;
  /** The path that the data took, then advice, which has no position. */
  notes: ({ message: string } & Partial<Position>)[];
}

/** Any other failure. */
export interface ProgramError extends Error, Position {
  name: "ProgramError";
  code: string;
  /** The label of what was thrown by an export whose label is decided at run time. */
  label?: Label;
}

/** Marks an input, a part of one, an argument or a host function's result. */
export function labelled<T>(value: T, label: Label): Labelled<T>;

/** The policy's labels as sets of bits, lower ones first, and the bits of the console's. */
export const lattice: { labels: [name: Label, bits: number][]; principals: boolean; console: number };
`;

export const RESERVED_NAMES: Reserved = {
  declared: `Label Inputs Host Exports Deadlines Labelled Options Position FlowError ProgramError start labelled lattice
    Marked Parts MarkedEach ArgumentsOf ResultOf Answer UsedInputs UsedHost`.split(/\s+/),
  mentioned: `Error Promise PromiseLike Awaited Required Pick Omit Date RegExp Array Map Set ReadonlyMap ReadonlySet
    ArrayBufferView Function`.split(/\s+/),
};

/** `needed` names the options that a host must give. */
function startText(waits: boolean, needed: string[]): string {
  const options =
    needed.length > 0 ? `: Options & Required<Pick<Options, ${needed.map(quote).join(" | ")}>>` : "?: Options";
  const outcome = waits ? "gives its exports once no work is pending" : "returns its exports";
  return `/** Runs the top level in a fresh instance, and ${outcome}. */
export function start(options${options}): ${waits ? "Promise<Exports>" : "Exports"};
`;
}

export function declarationsOf(
  { policy: { lattice, host }, ports, entries }: Program,
  manifest: Manifest,
  types?: ProgramTypes,
): string {
  const show = (labels: DataLabels): string => labelsText(labels, lattice);
  const ofKind = (kind: Port["kind"]): Port[] => ports.filter((port) => port.kind === kind);
  const inputs = ofKind("input").map(({ name, labels }) =>
    member(`Label: ${show(labels)}.`, name, `?: ${marked(types?.inputs.get(name) ?? "unknown")}`),
  );
  const functions = ofKind("host").map(({ name, labels }) => {
    const { accepts = 0, async, pure } = host.get(name) ?? {};
    const about = `Accepts ${show(accepts)}. Returns ${show(labels)}.${pure ? " It must have no effect." : ""}`;
    return member(about, name, `: (...args: any[]) => ${async ? "PromiseLike<unknown>" : "unknown"}`);
  });
  const deadlines = ofKind("host")
    .filter(({ name }) => host.get(name)?.async)
    .map(({ name }) => member("Milliseconds after which a call fails with a `TimeoutError`.", name, "?: number"));
  const exported = entries.map((entry) => {
    const { async = false } = manifest.ports[ports.indexOf(entry.port)];
    const about = `${entry.kind === "data" ? "Label:" : "Returns"} ${show(entry.returns)}.`;
    return member(
      about,
      entry.port.name,
      `: ${exportText(entry, async, types?.exports.get(entry.port.name))}`,
      entry.kind === "data",
    );
  });
  const names = lattice.names.map(([name]) => quote(name));
  const needed: string[] = [];
  const listing = (name: "Inputs" | "Host", members: string[]): string => {
    if (!types?.stated[name].length || members.length === 0)
      return `export interface ${name} {${members.join("")}\n}\n`;
    needed.push(name.toLowerCase());
    return statedType(name, members.join(""), types.stated[name]);
  };
  return [
    "// Written by Penstock.\n",
    ...(types
      ? ['/// <reference lib="es2015" />\n', ...types.lines, `export type { ${types.names.join(", ")} };\n`, MARKING]
      : []),
    `export type Label = ${[...names, ...(lattice.principals ? ["`${string}+${string}`"] : [])].join(" | ")};\n`,
    listing("Inputs", inputs),
    listing("Host", functions),
    `export interface Exports {${exported.join("")}\n}\n`,
    `export interface Deadlines {${deadlines.join("")}\n}\n`,
    startText(manifest.waits, needed),
    COMMON,
  ].join("\n");
}

const member = (about: string, name: string, type: string, readonly = false): string =>
  `\n  /** ${about.replaceAll("*/", "*\\/")} */\n  ${readonly ? "readonly " : ""}${isIdentifierName(name) ? name : quote(name)}${type};`;

function exportText({ kind, params, returns }: Entry, async: boolean, type: ExportType | undefined): string {
  const resultOf = (written: string): string => {
    const value =
      async && written !== "any" ? (/^Promise<([^<>]*)>$/.exec(written)?.[1] ?? `Awaited<${written}>`) : written;
    const result = returns !== "?" ? value : value === "any" ? "Labelled" : `Labelled<${value}>`;
    return async ? `Promise<${result}>` : result;
  };
  if (kind === "data") return resultOf(typeof type === "string" ? type : "any");
  if (type) return functionType(type, resultOf);
  const names = params.map((name, index) =>
    isVariableName(name) && params.indexOf(name) === index ? name : `$${index}`,
  );
  const list = [...names.map((name) => `${name}?: unknown`), `...${names.includes("rest") ? "$" : ""}rest: unknown[]`];
  return `(${list.join(", ")}) => ${resultOf("any")}`;
}

function labelsText(labels: DataLabels, lattice: Lattice): string {
  if (labels instanceof Map) {
    return `{ ${[...labels].map(([key, part]) => `${key}: ${labelsText(part, lattice)}`).join(", ")} }`;
  }
  return `\`${labels === "?" ? labels : lattice.name(labels)}\``;
}

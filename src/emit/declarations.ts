// The declaration file of the `module` target.

import type { Manifest } from "../../runtime/contract.ts";
import { isIdentifierName } from "../core/names.ts";
import type { Entry, Port, Program } from "../core/tree.ts";
import type { DataLabels, Lattice } from "../policy/types.ts";
import { isVariableName, quote } from "./text.ts";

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

const START = `/** Runs the top level in a fresh instance, and returns its exported functions. */
export function start(options?: Options): Exports;
`;

const START_WAITING = `/** Runs the top level in a fresh instance, and gives its exported functions once no work is pending. */
export function start(options?: Options): Promise<Exports>;
`;

export function declarationsOf({ policy: { lattice, host }, ports, entries }: Program, manifest: Manifest): string {
  const show = (labels: DataLabels): string => labelsText(labels, lattice);
  const ofKind = (kind: Port["kind"]): Port[] => ports.filter((port) => port.kind === kind);
  const inputs = ofKind("input").map(({ name, labels }) => member(`Label: ${show(labels)}.`, name, "?: unknown"));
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
    return member(`Returns ${show(entry.returns)}.`, entry.port.name, signature(entry, async));
  });
  const names = lattice.names.map(([name]) => quote(name));
  return [
    "// Written by Penstock.\n",
    `export type Label = ${[...names, ...(lattice.principals ? ["`${string}+${string}`"] : [])].join(" | ")};\n`,
    `export interface Inputs {${inputs.join("")}\n}\n`,
    `export interface Host {${functions.join("")}\n}\n`,
    `export interface Exports {${exported.join("")}\n}\n`,
    `export interface Deadlines {${deadlines.join("")}\n}\n`,
    manifest.waits ? START_WAITING : START,
    COMMON,
  ].join("\n");
}

const member = (about: string, name: string, type: string): string =>
  `\n  /** ${about.replaceAll("*/", "*\\/")} */\n  ${isIdentifierName(name) ? name : quote(name)}${type};`;

function signature({ params, returns }: Entry, async: boolean): string {
  const names = params.map((name, index) =>
    isVariableName(name) && params.indexOf(name) === index ? name : `$${index}`,
  );
  const list = [...names.map((name) => `${name}?: unknown`), `...${names.includes("rest") ? "$" : ""}rest: unknown[]`];
  const result = returns === "?" ? "Labelled" : "any";
  return `: (${list.join(", ")}) => ${async ? `Promise<${result}>` : result}`;
}

function labelsText(labels: DataLabels, lattice: Lattice): string {
  if (labels instanceof Map) {
    return `{ ${[...labels].map(([key, part]) => `${key}: ${labelsText(part, lattice)}`).join(", ")} }`;
  }
  return `\`${labels === "?" ? labels : lattice.name(labels)}\``;
}

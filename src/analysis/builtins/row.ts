import type { Flow, Value, Values } from "../heap/values.ts";
import type { Operation } from "../operations/operation.ts";
import type { Invocation } from "./invocation.ts";

/**
 * What a built-in function reads, writes, allocates, calls back and throws. It gives the result, whose label need not
 * repeat those of the callee and of `this`. A row runs once per site, on everything that the site may pass it.
 */
export type Row = (call: Invocation) => Flow;

export type Member =
  /**
   * `standIn` names the runtime function that replaces it, where the native one could get round a guard. With
   * `onDemand`, it does so only in a program for which the row asks.
   */
  | { kind: "function"; row: Row; standIn?: string; onDemand?: boolean }
  | { kind: "constant"; values: Values }
  | { kind: "getter"; read: (op: Operation, receiver: Value) => Flow }
  /** Another entry of the table. */
  | { kind: "entry"; name: string };

/** A built-in object: a global, or a prototype. */
export interface Entry {
  /** Present if it can be called or constructed. */
  row?: Row;
  /** The entry from which it inherits, if not the usual one. */
  parent?: string;
  members: Members;
}

/** A function stands for `{ kind: "function" }`. Well-known symbols are written `@@iterator`. */
export type Members = Record<string, Member | Row>;

export type Table = Record<string, Entry>;

/** Gives several names the same member. */
export const all = (names: string, member: Member | Row): Members =>
  Object.fromEntries(
    names
      .trim()
      .split(/\s+/)
      .map((name) => [name, member]),
  );

export const constant = (values: Values): Member => ({ kind: "constant", values });
export const getter = (read: (op: Operation, receiver: Value) => Flow): Member => ({ kind: "getter", read });
export const entry = (name: string): Member => ({ kind: "entry", name });

/** A constructor and its prototype, each pointing at the other. */
export function classOf(name: string, row: Row | undefined, statics: Members, methods: Members): Table {
  return {
    [name]: { row, members: { ...statics, prototype: entry(`${name}.prototype`) } },
    [`${name}.prototype`]: { members: { ...methods, constructor: entry(name) } },
  };
}

import type { HeapObject, Value, Values } from "../heap/object.ts";
import type { Flow } from "../heap/values.ts";
import { only } from "../operations/flow.ts";
import type { Operation, Replacement } from "../operations/operation.ts";
import type { Row } from "./invocation.ts";

export type Member =
  | { kind: "function"; row: Row; replacement?: Replacement }
  | { kind: "constant"; values: Values }
  | {
      kind: "getter";
      read: (op: Operation, receiver: Value) => Flow;
      replacement?: Replacement;
      write?: (op: Operation, target: HeapObject, value: Flow) => void;
    }
  /** Another entry of the table. */
  | { kind: "entry"; name: string };

type Getter = Extract<Member, { kind: "getter" }>;

/** A built-in object: a global, or a prototype. */
export interface Entry {
  /** Present if it can be called or constructed. */
  row?: Row;
  /** The entry from which it inherits, if not the usual one. */
  parent?: string;
  /** What the program holds in its place. */
  replacement?: Replacement;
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
export const getter = (read: Getter["read"]): Getter => ({ kind: "getter", read });
export const entry = (name: string): Member => ({ kind: "entry", name });

/** A function of which the program is given the runtime's version. */
export const replacedBy = (name: string, row: Row): Member => ({ kind: "function", row, replacement: { name } });
/** `Symbol.species`. */
export const species: Member = getter((_op, receiver) => only(receiver));

/** A constructor and its prototype, each pointing at the other. */
export function classOf(name: string, row: Row | undefined, statics: Members, methods: Members): Table {
  return {
    [name]: { row, members: { ...statics, prototype: entry(`${name}.prototype`) } },
    [`${name}.prototype`]: { members: { ...methods, constructor: entry(name) } },
  };
}

// A policy given as an object is first written out as text, so that one reader serves both forms, and an error in
// either has a place and a code frame.

import { SourceFile } from "../diagnostics/source.ts";
import type { Diagnostics } from "../diagnostics/diagnostic.ts";
import { MAX_POLICY_DEPTH, MAX_POLICY_LENGTH } from "./limits.ts";

/** The policy as a file, or `undefined` after reporting why it cannot be one. */
export function policyFile(policy: unknown, filename: string, diagnostics: Diagnostics): SourceFile | undefined {
  const start = new SourceFile(filename, "").span(0);
  const text = typeof policy === "string" ? policy.replace(/^\uFEFF/, "") : new Writer().write(policy);
  if (typeof text !== "string") {
    if ("reason" in text) diagnostics.report("policy-too-large", start, text);
    else diagnostics.report("policy-not-data", start, text);
    return undefined;
  }
  if (text.length > MAX_POLICY_LENGTH) {
    diagnostics.report("policy-too-large", start, TOO_LONG);
    return undefined;
  }
  diagnostics.sources.set(filename, text);
  return new SourceFile(filename, text);
}

export const TOO_DEEP = { reason: `it is nested more than ${MAX_POLICY_DEPTH} deep` };
const TOO_LONG = { reason: `it has more than ${MAX_POLICY_LENGTH.toLocaleString("en-US")} characters` };

type Refusal = { reason: string } | { path: string; found: string };

/** `JSON.stringify` alone would drop a function or `undefined`, and turn a Map into `{}`, and with them their labels. */
class Writer {
  readonly #ancestors: object[] = [];
  readonly #path: string[] = [];
  #length = 0;
  #refusal: Refusal | undefined;

  write(policy: unknown): string | Refusal {
    try {
      return JSON.stringify(this.#copy(policy), null, 2);
    } catch {
      // What a getter or a proxy threw is not looked at, since that could throw again.
      return this.#refusal ?? this.#found("cannot be read");
    }
  }

  #copy(value: unknown): unknown {
    // Shared parts can make a small object a huge text.
    this.#length += 1 + (this.#path.at(-1)?.length ?? 0) + (typeof value === "string" ? value.length : 0);
    if (this.#length > MAX_POLICY_LENGTH) this.#refuse(TOO_LONG);
    if (value === null || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)) {
      return value;
    }
    if (value === undefined || typeof value === "number") this.#refuse(this.#found(`is ${value}`));
    if (typeof value !== "object") this.#refuse(this.#found(`is a ${typeof value}`));
    if (this.#ancestors.includes(value)) this.#refuse(this.#found("contains itself"));
    if (this.#ancestors.push(value) > MAX_POLICY_DEPTH) this.#refuse(TOO_DEEP);
    const copy = Array.isArray(value) ? this.#copyArray(value) : this.#copyObject(value);
    this.#ancestors.pop();
    return copy;
  }

  #copyArray(array: unknown[]): unknown[] {
    const copy: unknown[] = [];
    for (let index = 0; index < array.length; index++) copy.push(this.#copyPart(array, String(index)));
    return copy;
  }

  #copyObject(object: object): object {
    // Plain objects of any realm have at most one prototype, which gives them no keys.
    const prototype: object | null = Object.getPrototypeOf(object);
    if (prototype && (Object.getPrototypeOf(prototype) || Object.keys(prototype).length > 0)) {
      this.#refuse(this.#found("is not a plain object"));
    }
    // At the top, an `undefined` key is an absent one, as options usually are.
    const given = (key: string): boolean => this.#path.length > 0 || Reflect.get(object, key) !== undefined;
    const keys = Object.keys(object).filter(given);
    return Object.fromEntries(keys.map((key) => [key, this.#copyPart(object, key)]));
  }

  #copyPart(parent: object, key: string): unknown {
    this.#path.push(key);
    const copy = this.#copy(Reflect.get(parent, key));
    this.#path.pop();
    return copy;
  }

  #found(found: string): Refusal {
    return { path: this.#path.length > 0 ? JSON.stringify(this.#path.join(".")) : "this one", found };
  }

  #refuse(refusal: Refusal): never {
    this.#refusal = refusal;
    throw new TypeError("not a policy");
  }
}

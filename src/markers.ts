// The module that programs import as "penstock". The compiler replaces each use of these markers, so the code here
// runs only when a program was not compiled, and then it refuses: carrying on would protect nothing.

function uncompiled(marker: string): never {
  throw new Error(
    `${marker} from "penstock" only works in a compiled program. Run this file with \`npx penstock run FILE\`, ` +
      "or compile it with `npx penstock build FILE -o OUT` or the bundler plugin.",
  );
}

/* eslint-disable @typescript-eslint/no-empty-object-type -- A program fills these in with `declare module "penstock"`. */

/** The types of the inputs, by name. Once it has any, an input that it lacks is a type error. */
export interface Inputs {}

/** The types of the host functions, by name. Once it has any, a function that it lacks is a type error. */
export interface Host {}

/** `Otherwise` if the program has stated nothing. */
type Unless<Stated, Otherwise, Then> = [keyof Stated] extends [never] ? Otherwise : Then;

/**
 * A value from the host. `name` is a string literal. `Inputs` says what it is, or else a type argument or a typed
 * variable does.
 */
export const input: Unless<
  Inputs,
  <T = unknown>(name: string) => T,
  <Name extends keyof Inputs>(name: Name) => Inputs[Name]
> = () => uncompiled("input()");

/** Sends a value to the channel `label`, a string literal. The check covers everything reachable from the value. */
export const output: (label: string, value: unknown) => void = () => uncompiled("output()");

/** The same value at the static label `label`, a string literal or `"?"`. It stops unless the value flows there. */
export const cast: <T>(value: T, label: string) => T = () => uncompiled("cast()");

/** Releases a copy of a value at `label`, a string literal, if the policy lists a pair that allows it. */
export const declassify: <T>(value: T, label: string) => T = () => uncompiled("declassify()");

/** The host functions that the policy lists. A call is an output at the function's `accepts` label. */
export const host: Readonly<Unless<Host, Record<string, (...args: unknown[]) => unknown>, Host>> = new Proxy(
  {} as never,
  // Bundlers and `await` probe a module's exports, so only a call fails.
  { get: (_, name) => (typeof name === "string" && name !== "then" ? () => uncompiled(`host.${name}()`) : undefined) },
);

// The module that programs import as "penstock". The compiler replaces each use of these markers, so the code here
// runs only when a program was not compiled, and then it refuses: carrying on would protect nothing.

function uncompiled(marker: string): never {
  throw new Error(
    `${marker} from "penstock" only works in a compiled program. Run this file with \`npx penstock run FILE\`, ` +
      "or compile it with `npx penstock build FILE -o OUT` or the bundler plugin.",
  );
}

/** A value from the host. `name` is a string literal. A type argument, or a typed variable, says what it is. */
export const input: <T = unknown>(name: string) => T = () => uncompiled("input()");

/** Sends a value to the channel `label`, a string literal. The check covers everything reachable from the value. */
export const output: (label: string, value: unknown) => void = () => uncompiled("output()");

/** The same value at the static label `label`, a string literal or `"?"`. It stops unless the value flows there. */
export const cast: <T>(value: T, label: string) => T = () => uncompiled("cast()");

/** Releases a copy of a value at `label`, a string literal, if the policy lists a pair that allows it. */
export const declassify: <T>(value: T, label: string) => T = () => uncompiled("declassify()");

/** The host functions that the policy lists. A call is an output at the function's `accepts` label. */
export const host: Readonly<Record<string, (...args: unknown[]) => unknown>> = new Proxy(
  {},
  // Bundlers and `await` probe a module's exports, so only a call fails.
  { get: (_, name) => (typeof name === "string" && name !== "then" ? () => uncompiled(`host.${name}()`) : undefined) },
);

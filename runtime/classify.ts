// The one classifier of property keys. The compiler, the guards and the host boundary must agree on it, and with the
// engine, or a value is stored under one class of key and read back under another.

/**
 * - `index`: an array index, which an array's length covers.
 * - `numeric`: any other canonical numeric string, such as `-1`, `1.5` or `-0`. A typed array drops what is stored there.
 * - `scalar`: what else a bigint, a boolean, `null` or `undefined` turns into, or an inert stand-in, alone or in a
 *   sum. To the engine it is a name.
 * - `name`: all the rest, such as `01`, `4x` or a space.
 */
export type KeyClass = "index" | "numeric" | "scalar" | "name";

export function classifyKey(key: string): KeyClass {
  if (String(+key >>> 0) === key && key !== "4294967295") return "index";
  if (String(+key) === key || key === "-0") return "numeric";
  return /^(-?[1-9]\d*|undefined|null|true|false)$|\[(native code|object Object)]/.test(key) ? "scalar" : "name";
}

// Evaluates output of the `script` target in this process.

const RUNTIME = "\nfunction runtime(manifest, loader) {\n";
const MAX_RUNTIMES = 2000;
const runtimes = new Map();

/** Quicker than importing a module. */
export const load = (code) => new Function(`${code}\nreturn Penstock;`)();

/**
 * For the random searches. Most of a small script is its runtime, of which there are few variants. Each is evaluated only once, and so stays
 * warm: its last statement, which links it to a program, becomes a function.
 */
export function loadWarm(code) {
  const start = code.indexOf(RUNTIME);
  if (start < 0) return load(code);
  const end = code.lastIndexOf("\n}\n");
  const body = code.slice(start + RUNTIME.length, end);
  if (!runtimes.has(body)) {
    if (runtimes.size === MAX_RUNTIMES) runtimes.clear();
    runtimes.set(
      body,
      new Function(`"use strict"; ${body.replace(/return (?=.*$)/, "return (manifest, loader) => ")}`)(),
    );
  }
  return new Function("runtime", `${code.slice(0, start)}${code.slice(end + 2)}\nreturn Penstock;`)(runtimes.get(body));
}

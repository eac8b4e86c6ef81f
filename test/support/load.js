// Evaluates output of the `script` target in this process.

const RUNTIME = "\nfunction runtime(manifest, loader) {\n";
const MAX_RUNTIMES = 2000;

const evaluate = (text, globals) => new Function(...Object.keys(globals), text)(...Object.values(globals));

/** Quicker than importing a module. */
export const load = (code) => evaluate(`${code}\nreturn Penstock;`, {});

/** The body of a script's runtime, and a way to evaluate the rest with another function in its place. */
export function splitScript(code) {
  const start = code.indexOf(RUNTIME);
  const end = code.lastIndexOf("\n}\n");
  return {
    runtime: code.slice(start + RUNTIME.length, end),
    link: new Function("runtime", `${code.slice(0, start)}${code.slice(end + 2)}\nreturn Penstock;`),
  };
}

/**
 * For the random searches. Most of a small script is its runtime, of which there are few variants. Each is evaluated
 * only once, and so stays warm: its last statement, which links it to a program, becomes a function.
 * `globals` take the place of the engine's in the runtime.
 */
export function warmLoader(globals) {
  const runtimes = new Map();
  return (code) => {
    if (!code.includes(RUNTIME)) return load(code);
    const { runtime, link } = splitScript(code);
    if (!runtimes.has(runtime)) {
      if (runtimes.size === MAX_RUNTIMES) runtimes.clear();
      const text = runtime.replace(/return (?=.*$)/, "return (manifest, loader) => ");
      runtimes.set(runtime, evaluate(`"use strict"; ${text}`, globals));
    }
    return link(runtimes.get(runtime));
  };
}

export const loadWarm = warmLoader({});

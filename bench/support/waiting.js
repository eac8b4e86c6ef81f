// Turns a program of bench/waiting, which is text that defines `kernel(seed, size)`, into a run for each mode.

import { readFileSync } from "node:fs";
import { build, loadModule } from "./modes.js";

const HEADER = 'import { host, input, output } from "penstock";\n';
const DRIVER = 'const result = await kernel(input("seed"), input("size"));\noutput("internal", result);';
const lattice = ["public < internal < secret"];
const lookup = (returns) => ({ lookup: { async: true, accepts: "internal", returns } });

/** As for the kernels, the check that is left in `tainted` mode fails on the seed's label if `leak` is true. */
export const WAITING_MODES = {
  static: {
    driver: DRIVER,
    policy: { lattice, inputs: { seed: "internal", size: "public" }, host: lookup("internal") },
  },
  tainted: {
    driver: `${DRIVER}\nif (input("leak")) output("public", result);`,
    policy: { lattice, host: lookup("?") },
  },
};

export const readProgram = (name) => readFileSync(new URL(`../waiting/${name}.js`, import.meta.url), "utf8");

/** With no `latency`, it answers in the next round of the event loop. */
function hostOf(latency, mark) {
  const later = latency ? (action) => setTimeout(action, latency) : setImmediate;
  const recordOf = (id) => mark({ price: 5 + (id % 7), count: id % 3 });
  return { lookup: (id) => new Promise((resolve) => later(() => resolve(recordOf(id)))) };
}

export function compileProgram(compile, source, mode) {
  const { driver, policy } = WAITING_MODES[mode];
  const { code, checks } = build(compile, `${HEADER}${source}\n${driver}\n`, { filename: "kernel.js", policy });
  if ((mode === "static") !== (checks === 0)) throw new Error(`${checks} checks are left in ${mode} mode`);
  return code;
}

/** Gives `({ size, latency }) => promise of the result` for the program as ordinary JavaScript. */
export function plainRunner(source) {
  const program = new Function("host", "size", `"use strict";\n${source}\nreturn kernel(1, size);`);
  const unmarked = (value) => value;
  return async ({ size, latency }) => program(hostOf(latency, unmarked), size);
}

/** The same for the code that `compileProgram` made. Each call starts a fresh instance. */
export async function monitoredRunner(code, mode) {
  const { start, labelled } = await loadModule(code);
  const mark = (value) => (mode === "tainted" ? labelled(value, "internal") : value);
  return async ({ size, latency, leak = false }) => {
    let result;
    const inputs = { seed: mark(1), size, leak };
    await start({ inputs, host: hostOf(latency, mark), onOutput: (_, value) => (result = value) });
    return result;
  };
}

export const stopsLeak = (run) =>
  run({ size: 10, leak: true }).then(
    () => false,
    (error) => error.name === "FlowError" || Promise.reject(error),
  );

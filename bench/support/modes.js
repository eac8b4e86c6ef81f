// Turns a kernel, which is text that defines `kernel(seed)`, into a program for each way of running it.

import { readdirSync, readFileSync } from "node:fs";

const KERNELS = new URL("../kernels/", import.meta.url);
const HEADER = 'import { cast, input, output } from "penstock";\n';
const lattice = ["public < internal < secret"];

const PROVED = {
  driver: 'output("internal", kernel(input("seed")));',
  policy: { lattice, inputs: { seed: "internal" } },
  inputs: (seed) => ({ seed }),
};

// The seed's label is one that the remaining check fails on, so it has to be followed through the whole kernel.
const TAINTED = {
  driver: `const result = kernel(input("seed"));
output("internal", result);
if (input("leak")) output("public", result);`,
  policy: { lattice },
  inputs: (seed, labelled, leak) => ({ seed: labelled(seed, "internal"), leak }),
};

/** A mode that has an input `leak` must be stopped when it is true. */
export const MODES = {
  static: { ...PROVED, proved: true },
  dynamic: {
    driver: `let seed = input("seed");
if (input("leak")) seed += input("extra");
output("internal", kernel(seed));`,
    policy: { lattice },
    inputs: (seed, labelled, leak) => ({ seed: labelled(seed, "internal"), leak, extra: labelled(0, "secret") }),
  },
  tainted: TAINTED,
  unoptimised: { ...TAINTED, optimize: false },
};

export const kernelNames = () => readdirSync(KERNELS).map((file) => file.replace(/\.js$/, ""));

export const readKernel = (name) => readFileSync(new URL(`${name}.js`, KERNELS), "utf8");

export const loadModule = (code) => import(`data:text/javascript;base64,${Buffer.from(code).toString("base64")}`);

/** `compile`, except that a refusal throws. */
export function build(compile, source, options) {
  const result = compile(source, options);
  const error = result.diagnostics.find(({ severity }) => severity === "error");
  if (error) throw new Error(`refused at line ${error.line}: ${error.message}`);
  return result;
}

/** The kernel as a function expression of `(input, output, cast)`, for whatever runs it without Penstock. */
export const plainSource = (kernel) =>
  `(function (input, output, cast) {"use strict";\n${kernel}\n${PROVED.driver}\n})`;

/** Gives `(seed) => outputs` for the kernel as ordinary JavaScript. */
export function plainRunner(kernel) {
  const program = new Function(`return ${plainSource(kernel)}`)();
  const cast = (value) => value;
  return (seed = 1) => {
    const outputs = [];
    const output = (label, value) => outputs.push([label, value]);
    program(() => seed, output, cast);
    return outputs;
  };
}

export function compileKernel(compile, kernel, mode) {
  const { driver, policy, optimize, proved = false } = MODES[mode];
  const result = build(compile, `${HEADER}${kernel}\n${driver}\n`, { filename: "kernel.js", policy, optimize });
  if (proved !== (result.checks === 0)) throw new Error(`${result.checks} checks are left in ${mode} mode`);
  return result;
}

/** Gives `(seed, leak) => outputs` for the code that `compileKernel` made. Each call starts a fresh instance. */
export async function monitoredRunner(code, mode) {
  const { start, labelled } = await loadModule(code);
  return (seed = 1, leak = false) => {
    const outputs = [];
    const onOutput = (label, value) => outputs.push([label, value]);
    start({ inputs: MODES[mode].inputs(seed, labelled, leak), onOutput });
    return outputs;
  };
}

export function stopsLeak(run) {
  try {
    run(1, true);
    return false;
  } catch (error) {
    if (error.name !== "FlowError") throw error;
    return true;
  }
}

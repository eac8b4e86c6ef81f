import test from "ava";
import * as programs from "../bench/programs.js";
import { build, compileKernel, kernelNames, MODES } from "../bench/support/modes.js";
import { monitoredRunner, plainRunner, readKernel, stopsLeak } from "../bench/support/modes.js";
import { compile } from "../src/compile.ts";

// The numbers that set each kernel's work, and smaller ones to put in their place.
const SMALLER = {
  allocation: { 200000: 2000 },
  closures: { 1500: 10 },
  collatz: { 90000: 500 },
  dictionary: { 500000: 5000 },
  dispatch: { 1000: 10 },
  exceptions: { 1200000: 3000 },
  matrices: { 180: 12 },
  mixed: { 3000: 10 },
  particles: { 200: 10 },
  recursion: { 32: 12 },
  report: { 40000: 500 },
  sorting: { 12000: 200, 6000: 100 },
  strings: { 6000: 100 },
  trees: { 20000: 200 },
};

for (const name of kernelNames()) {
  test(`the ${name} kernel gives plain JavaScript's result in each mode`, async (t) => {
    const kernel = readKernel(name).replace(/\d+/g, (digits) => SMALLER[name][digits] ?? digits);
    const expected = plainRunner(kernel)();
    t.not(expected.at(-1)[1], undefined);
    for (const mode of Object.keys(MODES)) {
      const run = await monitoredRunner(compileKernel(compile, kernel, mode).code, mode);
      t.deepEqual(run(), expected, mode);
      if (mode === "tainted") t.true(stopsLeak(run));
    }
    const checking = (source, options) => compile(source, { ...options, selfCheck: true });
    t.deepEqual((await monitoredRunner(compileKernel(checking, kernel, "tainted").code, "tainted"))(), expected);
  });
}

test("the generated programs compile, with checks left", (t) => {
  for (const [name, generate] of Object.entries(programs)) t.true(build(compile, generate(25)).checks > 0, name);
});

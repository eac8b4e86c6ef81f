// `npm run bench`. docs/performance.md gives the method.

import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { PEERS } from "./peers/index.js";
import { kernelNames, MODES } from "./support/modes.js";
import { record } from "./support/page.js";
import { markdown } from "./support/table.js";

const SECTIONS = {
  kernels: "Time over plain JavaScript's",
  memory: "Peak memory on the allocation kernel",
  depth: "Depth of recursion",
  compile: "Compile time against a bare parse and print",
  scaling: "Compiling ten times the lines",
  size: "The runtime in a small module",
  host: "What a host pays",
  waiting: "Programs that wait, beside plain JavaScript",
};
const ALL_MODES = [...Object.keys(MODES), ...PEERS];

const USAGE = `Usage: npm run bench -- [SECTION…] [OPTION…]

Sections, all by default: ${Object.keys(SECTIONS).join(", ")}

  --quick         Fewer rounds, smaller programs, and no peers unless --mode names them.
  --kernel A,B    Only these kernels: ${kernelNames().join(", ")}.
  --mode A,B      Only these modes: ${ALL_MODES.join(", ")}.
  --write         Put the results in docs/performance.md and docs/performance.svg.`;

function choose(what, given, known, fallback = known) {
  const names = given.flatMap((list) => list.split(","));
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`There is no ${what} "${unknown}".`);
  return names.length > 0 ? known.filter((name) => names.includes(name)) : fallback;
}

function readOptions() {
  const flag = { type: "boolean", default: false };
  const list = { type: "string", multiple: true, default: [] };
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { help: flag, quick: flag, write: flag, kernel: list, mode: list },
  });
  if (values.write && (values.quick || values.kernel.length > 0 || values.mode.length > 0)) {
    throw new Error("--write records full runs only, so it cannot go with --quick, --kernel or --mode.");
  }
  return {
    ...values,
    sections: choose("section", positionals, Object.keys(SECTIONS)),
    kernels: choose("kernel", values.kernel, kernelNames()),
    modes: choose("mode", values.mode, ALL_MODES, values.quick ? Object.keys(MODES) : ALL_MODES),
  };
}

function progress(text) {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

async function runSection(name, options) {
  const failures = [];
  const fail = (message) => failures.push(message);
  console.log(`\n${name}: ${SECTIONS[name]}\n`);
  const { run } = await import(`./sections/${name}.js`);
  const result = await run({ ...options, progress, fail }).catch((error) => void fail(error.message));
  progress("");
  if (result) console.log(markdown(result.table));
  for (const message of failures) console.error(`Failed: ${message}`);
  return failures.length === 0 ? result : undefined;
}

async function main() {
  let options;
  try {
    options = readOptions();
    if (!existsSync(new URL("../dist/src/compile.js", import.meta.url))) throw new Error("Run `npm run build` first.");
  } catch (error) {
    console.error(`${error.message}\n\n${USAGE}`);
    return 2;
  }
  if (options.help) {
    console.log(USAGE);
    return 0;
  }
  let status = 0;
  for (const name of options.sections) {
    const result = await runSection(name, options);
    if (!result) status = 1;
    else if (options.write) record(name, result);
  }
  return status;
}

process.exitCode = await main();

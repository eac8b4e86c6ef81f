// A small application for the bundlers to build.

import { ROOT, scratch } from "../support/cli.js";

export const POLICY = { host: { track: {} }, exports: { rate: { params: ["secret"], returns: "secret" } } };

export const APP = {
  "package.json": '{ "type": "module" }',
  "penstock.json": JSON.stringify(POLICY),
  "main.js": 'export { start } from "./src/meter.js";',
  "src/meter.js": `import { host } from "penstock";
import { band } from "./band.js";

export function rate(salary) {
  host.track("rated");
  return band(salary);
}
`,
  "src/band.js": `export function band(salary) {
  if (salary < 50_000) return "low";
  return "high";
}
`,
};

export const ALIASED = {
  ...APP,
  "src/meter.js": `import "penstock";
import { band } from "@/band";
import where from "where";
import { next } from "./count.js?a";
import { next as other } from "./count.js?b";

export const rate = (salary) => [band(salary), where, next(), other()];
`,
  "src/count.js": "let count = 0;\nexport const next = () => ++count;",
  "node_modules/where/package.json": '{ "exports": { "browser": "./browser.mjs", "default": "./default.mjs" } }',
  "node_modules/where/browser.mjs": 'export default "browser";',
  "node_modules/where/default.mjs": 'export default "default";',
};

export const WAITING = {
  "penstock.json": JSON.stringify({ host: { rateOf: { async: true, returns: "?" } } }),
  "main.js": 'export { labelled, start } from "./src/meter.js";',
  "src/meter.js": `import { host } from "penstock";

await new Promise((resolve) => setTimeout(resolve, 1));

async function* rates(names) {
  for (const name of names) yield await host.rateOf(name);
}

export async function total(names) {
  let sum = 0;
  for await (const rate of rates(names)) sum += rate;
  return sum;
}
`,
};

export const LEAKY_BAND = `import { host } from "penstock";

export function band(salary) {
  host.track(salary < 50_000);
}
`;

export const STATIC_LEAK = `/** @label secret */
const pin = 1234;
/** @label public */
const shown = pin;
`;

/** Has no mark, and would pass for a compiled module. */
export const UNMARKED = "export function start() {}\nexport function labelled() {}";

/** Makes a scratch folder the working directory until the test ends. */
export function enter(t, files) {
  const folder = scratch(t, files);
  process.chdir(folder);
  t.teardown(() => process.chdir(ROOT));
  return folder;
}

// Jalangi2 instruments ES5, and calls an analysis at every operation. It lives in globals, so load it only in a child.

import { createRequire } from "node:module";
import { parse } from "acorn";
import { plainSource } from "../support/modes.js";
import { bare, Tainted, taintAnalysis } from "./taint.js";

function isES5(source) {
  try {
    parse(source, { ecmaVersion: 5 });
    return true;
  } catch {
    return false;
  }
}

function loadJalangi() {
  const require = createRequire(createRequire(import.meta.url).resolve("jalangi2/package.json"));
  Object.assign(globalThis, { acorn: require("acorn"), esotope: require("esotope") });
  for (const header of require("./src/js/headers").headerSources) require(`./${header}`);
  return globalThis.J$;
}

export function runner(kernel) {
  const source = `var benchmark = ${plainSource(kernel)};`;
  if (!isES5(source)) return undefined;
  const jalangi = loadJalangi();
  const { code } = jalangi.instrumentCode({ code: source, isEval: false, inlineSourceMap: true });
  jalangi.analysis = taintAnalysis();
  const program = new Function(`${code}\nreturn benchmark;`)();
  return () => {
    const outputs = [];
    const output = Object.assign((label, value) => outputs.push([label, bare(value)]), { takesTaint: true });
    program(() => new Tainted(1), output, bare);
    return outputs;
  };
}

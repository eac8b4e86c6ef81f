import { readdirSync } from "node:fs";
import test from "ava";
import { casesIn, faultIn } from "./support/cases.js";

// Under a policy that labels the secrets, the compiler erases different code from when they are labelled at run time.
const MODES = {
  optimised: {},
  unoptimised: { optimize: false },
  "self-checking": { selfCheck: true },
  "under a policy": { policy: { inputs: { h: "secret", pin: "secret", word: "secret" } } },
};

for (const folder of ["cases", "regressions"]) {
  const url = new URL(`../fixtures/${folder}/`, import.meta.url);
  for (const file of readdirSync(url).filter((name) => name.endsWith(".md"))) {
    for (const example of casesIn(new URL(file, url))) {
      test(`${folder}/${file}: ${example.kind}: ${example.name}`, (t) => {
        for (const [mode, options] of Object.entries(MODES)) t.is(faultIn(example, options), undefined, mode);
      });
    }
  }
}

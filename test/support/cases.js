// Cases are JavaScript programs over the secrets `h`, `pin` and `word`, in Markdown under `## kind: name`.
//   secure     finishes and prints what plain JavaScript prints
//   leak       is rejected for a flow, or stopped before its public outputs differ
//   contained  may end in any way, but changes nothing of the host's and shows no secret

import { readFileSync } from "node:fs";
import { compile } from "../../src/compile.ts";
import { judge, PRELUDE } from "./judge.js";

export { observe } from "./judge.js";

const IMPORTS = 'import { input, output, cast } from "penstock"; ';

export const casesIn = (file) =>
  Array.from(
    readFileSync(file, "utf8").matchAll(/^## (leak|secure|contained): (.*)\n```js\n([^]*?)^```/gm),
    ([, kind, name, body]) => ({ kind, name, body }),
  );

export const sourceOf = ({ body }) => IMPORTS + PRELUDE + body;

export const compileCase = (example, options) => compile(sourceOf(example), { target: "script", ...options });

/** What is wrong with how a case fares, if anything. */
export const faultIn = (example, options) => judge(example, compileCase(example, options));

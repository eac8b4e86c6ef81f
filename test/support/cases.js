// Cases are JavaScript programs over the secrets `h`, `pin` and `word`, in Markdown under `## kind: name`.
//   secure     finishes and prints what plain JavaScript prints
//   leak       is rejected for a flow, or stopped before its public outputs differ
//   contained  may end in any way, but changes nothing of the host's and shows no secret
// A case may wait, and call the functions of `HOST_POLICY`. A first line `// policy: {"catches": true}` adds to its policy.

import { readFileSync } from "node:fs";
import { compile } from "../../src/compile.ts";
import { judge, PRELUDE } from "./judge.js";

export { observe } from "./judge.js";

const HOST_POLICY = {
  get: { async: true, accepts: "public" },
  vault: { async: true, accepts: "secret", returns: "secret" },
  save: { async: true, accepts: "secret", returns: "public", throws: "public" },
};

/** Other cases are free to use the name `host`. */
const callsHost = (body) => /\bhost\.(get|vault|save)\(/.test(body);

export const casesIn = (file) =>
  Array.from(
    readFileSync(file, "utf8").matchAll(/^## (leak|secure|contained): (.*)\n```js\n([^]*?)^```/gm),
    ([, kind, name, body]) => ({ kind, name, body }),
  );

export const sourceOf = ({ body }) =>
  `import { input, output, cast${callsHost(body) ? ", host" : ""} } from "penstock"; ${PRELUDE}${body}`;

/** The compiler's `options`, with what the case needs in their policy. */
export function optionsFor({ body }, options) {
  const own = JSON.parse(/^\/\/ policy: (.*)/.exec(body)?.[1] ?? "{}");
  const policy = { ...options?.policy, ...own };
  if (callsHost(body)) policy.host = { ...HOST_POLICY, ...policy.host };
  return { ...options, policy };
}

export const compileCase = (example, options) =>
  compile(sourceOf(example), { target: "script", ...optionsFor(example, options) });

/** What is wrong with how a case fares, if anything. */
export const faultIn = (example, options) => judge(example, compileCase(example, options));

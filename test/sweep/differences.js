// The differences from plain JavaScript that docs/guarantee.md lists, and that are therefore no findings.

import { fileURLToPath } from "node:url";
import { importBundled } from "../properties/javascript/bundle.js";

const bundled = (path) => importBundled(fileURLToPath(new URL(path, import.meta.url)));
const { NEWER } = await bundled("../../src/analysis/builtins/absent.ts");
const { builtinsNamed } = await bundled("../../runtime/realm.ts");

const NEWER_MEMBERS = [...NEWER].flatMap(([owner, keys]) =>
  builtinsNamed(owner).flatMap((object) =>
    [...keys]
      .filter((key) => Object.hasOwn(object, key))
      .map((key) => [object, key, Object.getOwnPropertyDescriptor(object, key)]),
  ),
);

function withoutNewerMembers(action) {
  for (const [object, key] of NEWER_MEMBERS) delete object[key];
  try {
    return action();
  } finally {
    for (const member of NEWER_MEMBERS) Object.defineProperty(...member);
  }
}

/** Whether an action reads a function's text, which compiling changes. */
function readsSource(action) {
  const { toString } = Function.prototype;
  let read = false;
  Function.prototype.toString = () => ((read = true), "");
  try {
    action();
  } finally {
    Function.prototype.toString = toString;
  }
  return read;
}

/** A message may quote a function too. Only compiled text has an indented line. */
const quotesSource = ({ printed }) => printed.some((text) => /\\n {2}|cannot take this function/.test(text));

const concernsStack = (source, { printed }) =>
  source.includes('"sta"') || printed.some((text) => text.includes('"stack"'));

export const isByDesign = (source, run, runPlain, differs) =>
  readsSource(runPlain) ||
  quotesSource(run) ||
  (source.includes("Error") && concernsStack(source, run)) ||
  !differs(withoutNewerMembers(runPlain));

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

function* withoutNewerMembers(action) {
  for (const [object, key] of NEWER_MEMBERS) delete object[key];
  try {
    return yield* action();
  } finally {
    for (const member of NEWER_MEMBERS) Object.defineProperty(...member);
  }
}

/** Whether an action reads a function's text, which compiling changes. */
function* readsSource(action) {
  const { toString } = Function.prototype;
  let read = false;
  Function.prototype.toString = () => ((read = true), "");
  try {
    yield* action();
  } finally {
    Function.prototype.toString = toString;
  }
  return read;
}

/** A message may quote a function too. Only compiled text has an indented line. */
const quotesSource = ({ printed }) => printed.some((text) => /\\n {2}|cannot take this function/.test(text));

const concernsStack = (source, { printed }) =>
  source.includes('"sta"') || printed.some((text) => /"stack"|\bstack: \{/.test(text));

/** The engine words these from the compiled text, or else the runtime's own built-ins do. */
const REWORDED =
  /is not (a function|a constructor|callable|an object|(async )?iterable)|called on|#<(Promise|construct)>/;

/** A printed text without the wording of the errors that it holds, where that may differ. */
export const unworded = (text) =>
  text.replace(/"(?:[^"\\]|\\.)*"/g, (part) => (REWORDED.test(part) ? "a misuse" : part));

/** The classes of generators and async functions compile code, so a program never finds them. */
const seeksHiddenClass = (source) => /async|function\*/.test(source) && /construc|prototype|"proto"/.test(source);

export function* isByDesign(source, run, runPlain, differs) {
  return (
    (yield* readsSource(runPlain)) ||
    quotesSource(run) ||
    seeksHiddenClass(source) ||
    (source.includes("Error") && concernsStack(source, run)) ||
    !differs(yield* withoutNewerMembers(runPlain))
  );
}

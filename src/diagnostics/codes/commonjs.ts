import { entry } from "../entry.ts";

export const commonJsCodes = {
  commonjs: entry<{ what: string }>({
    kind: "unsupported",
    about: "An ES module uses a name that only CommonJS has.",
    message: ({ what }) => `${what} exists only in CommonJS, and this file is an ES module.`,
    advice: () => "Use `import` and `export`, or give the file the extension .cjs.",
  }),
  "dynamic-require": entry<{ what: string }>({
    kind: "unsupported",
    about: "`require` is used in a way that does not show which file it loads.",
    message: ({ what }) => `${what} is not supported.`,
    advice: () => 'Name each file in a call of its own, as in `require("./a.js")`.',
  }),
  "unloadable-module": entry<{ specifier: string; reason: string }>({
    kind: "unsupported",
    about: "A `require` that may be reached names a file that is missing, is malformed, or cannot be run at once.",
    message: ({ specifier, reason }) => `"${specifier}" cannot be required. ${reason}`,
  }),
  "sloppy-mode": entry<{ what: string; instead: string }>({
    kind: "unsupported",
    about: 'CommonJS without `"use strict"` uses a form whose meaning strict mode would change.',
    message: ({ what }) => `${what} is not supported, since compiled code is strict.`,
    advice: ({ instead }) => instead,
  }),
};

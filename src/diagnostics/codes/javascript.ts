import { entry, type Entry } from "../entry.ts";

const refusal = (message: string, advice: string): Entry<Record<string, never>> =>
  entry({ kind: "unsupported", about: message, message: () => message, advice: () => advice });

const count = (value: number): string => value.toLocaleString("en-US");

const fileCodes = {
  "syntax-error": entry<{ reason: string }>({
    kind: "syntax",
    about: "The text is not valid in its format.",
    message: ({ reason }) => `${reason}.`,
  }),
  "file-too-large": entry<{ limit: number }>({
    kind: "limit",
    about: "A source file is longer than the compiler accepts.",
    message: ({ limit }) => `This file has more than ${count(limit)} characters.`,
    advice: () => "Split it into modules, or pass large data as an input.",
  }),
  "too-many-modules": entry<{ limit: number }>({
    kind: "limit",
    about: "A program imports more files than the compiler accepts.",
    message: ({ limit }) => `This import takes the program past ${count(limit)} files.`,
    advice: () => "Import only the files that the program needs, rather than a package's index.",
  }),
  "too-many-arguments": entry<{ limit: number }>({
    kind: "limit",
    about: "A call or a function lists more arguments or parameters than engines accept.",
    message: ({ limit }) => `This takes the list past ${count(limit)} arguments or parameters.`,
    advice: () => "Pass an array instead.",
  }),
  "nested-too-deeply": entry({
    kind: "limit",
    about: "Expressions or statements nest more deeply than the compiler can follow.",
    message: () => "This code is nested too deeply.",
    advice: () => "Move inner parts into variables or functions.",
  }),
  "module-not-found": entry<{ specifier: string; obstacle?: string }>({
    kind: "syntax",
    about: "An import names no file that can be read.",
    message: ({ specifier }) => `Cannot find the module "${specifier}".`,
    advice: ({ obstacle }) =>
      obstacle ?? 'Check the path, or install the package. The path of a local file starts with "./" or "../".',
  }),
  "missing-export": entry<{ specifier: string; name: string }>({
    kind: "syntax",
    about: "An import names something that its module does not export, or gets from two different `export *`.",
    message: ({ specifier, name }) => `"${specifier}" has no single export named \`${name}\`.`,
  }),
  "unsupported-import": entry<{ specifier: string }>({
    kind: "unsupported",
    about: "An import names a Node built-in, a URL, or a file that is neither a module nor JSON.",
    message: ({ specifier }) => `"${specifier}" cannot be imported, because it cannot be monitored.`,
    advice: () =>
      'Import a JavaScript or TypeScript file, or a .json file `with { type: "json" }`. Reach anything else through a host function.',
  }),
};

const labelCodes = {
  "unknown-label": entry<{ name: string; nearest: string | undefined; labels: string[] }>({
    kind: "type",
    about: "A label is not in the lattice.",
    message: ({ name, nearest }) => `There is no label "${name}".${nearest ? ` Did you mean "${nearest}"?` : ""}`,
    advice: ({ labels }) => `The labels are ${labels.slice(0, 12).join(", ")}${labels.length > 12 ? ", …" : "."}`,
  }),
  "misspelt-tag": entry<{ written: string }>({
    kind: "syntax",
    about: "A comment has a tag that looks like `@label` but is not.",
    message: ({ written }) => `\`${written}\` is not a tag. Did you mean \`@label\`?`,
  }),
  "malformed-tag": entry({
    kind: "syntax",
    about: "An `@label` tag is not followed by exactly one label.",
    message: () => "`@label` takes exactly one label, on the same line.",
    advice: () => "Write `/** @label secret */`, with any description on a line of its own.",
  }),
  "tag-in-plain-comment": entry({
    kind: "syntax",
    about: "An `@label` tag is in a `//` or `/* */` comment.",
    message: () => "`@label` counts only in a comment that starts with `/**`.",
    advice: () => "Write `/** @label secret */`. To mention the tag in prose, put it in backticks.",
  }),
  "misplaced-tag": entry({
    kind: "syntax",
    about: "An `@label` tag precedes nothing that can have a label.",
    message: () => "This `@label` labels nothing.",
    advice: () =>
      "Put it directly before a variable declaration, a parameter, a class field or a function. Label a value with `cast`.",
  }),
  "ignored-tag": entry({
    kind: "syntax",
    severity: "warning",
    about: "A comment in a package that does not use Penstock names a label, but is not a tag in its proper place.",
    message: () => "This comment in a dependency looks like a `@label` tag, but labels nothing.",
  }),
  "duplicate-tag": entry({
    kind: "syntax",
    about: "One declaration has two `@label` tags, or one `var` has two different labels.",
    message: () => "This declaration already has a label.",
    advice: () => "Keep one `@label`.",
  }),
};

const markerCodes = {
  "marker-misuse": entry<{ name: string; usage: string }>({
    kind: "type",
    about: "A marker is used other than in a direct call with literal names and labels.",
    message: ({ name, usage }) => `\`${name}\` can only be called directly, as in \`${usage}\`.`,
    advice: () => "Names and labels are string literals. To pass a marker around, wrap the call in a function.",
  }),
  "unlisted-input": entry<{ name: string }>({
    kind: "policy",
    about: "The policy lists its inputs, and the program reads another.",
    message: ({ name }) => `The policy does not list the input "${name}".`,
    advice: () => 'Correct the name, or add it to "inputs" in the policy.',
  }),
  "unlisted-host-function": entry<{ name: string }>({
    kind: "policy",
    about: "The program calls a host function that the policy does not list.",
    message: ({ name }) => `The policy does not list the host function "${name}".`,
    advice: () => 'Correct the name, or add it to "host" in the policy.',
  }),
  "unlisted-export": entry<{ name: string }>({
    kind: "policy",
    about: "The policy lists its exports, and the program exports another.",
    message: ({ name }) => `The policy does not list the export "${name}".`,
    advice: () => 'Remove the export, or add it to "exports" in the policy.',
  }),
  "unlisted-declassify": entry<{ label: string }>({
    kind: "policy",
    about: "The program declassifies to a label that the policy does not allow.",
    message: ({ label }) => `The policy allows no declassification to ${label}.`,
    advice: ({ label }) =>
      `If the release is intended, add a pair with "to": "${label}" to "declassify" in the policy.`,
  }),
};

const languageCodes = {
  "constant-assignment": entry<{ name: string; what: string }>({
    kind: "type",
    about: "The program assigns to a constant, an import, or a function's or class's own name.",
    message: ({ name, what }) => `\`${name}\` is ${what}, so it cannot be assigned.`,
    advice: () => "Declare a variable with `let`.",
  }),
  "undeclared-assignment": entry<{ name: string }>({
    kind: "unsupported",
    about: "The program assigns to a name that it does not declare.",
    message: ({ name }) => `\`${name}\` is assigned but never declared.`,
    advice: () => "Declare it with `let`.",
  }),
  "dynamic-code": entry<{ name: string }>({
    kind: "unsupported",
    about: "`eval` and `Function` run code that the compiler cannot see.",
    message: ({ name }) => `\`${name}\` is not supported, because it runs code that the compiler cannot see.`,
    advice: () => "Write the code as a function, and read data with `JSON.parse`.",
  }),
  reflection: entry<{ name: string }>({
    kind: "unsupported",
    about: "`Proxy` is not supported.",
    message: ({ name }) => `\`${name}\` is not supported.`,
    advice: () => "Use ordinary property access, getters and setters, or `Object.keys` and `Object.hasOwn`.",
  }),
  "console-misuse": entry<{ what: string }>({
    kind: "unsupported",
    about: "`console` is changed, or is used for a method that reads the clock or the stack.",
    message: ({ what }) => `${what} is not supported.`,
    advice: () => "Name a method that only prints, such as `console.log` or `console.error`.",
  }),
  "misplaced-pause": entry<{ what: string }>({
    kind: "unsupported",
    about:
      "`await` or `yield` is inside an array pattern that is assigned within a larger expression, or `new.target` is inside an async arrow.",
    message: ({ what }) => `${what} is not supported.`,
    advice: () => "Put its value in a variable first.",
  }),
  "dynamic-import": refusal("Dynamic `import()` is not supported.", "Use an `import` declaration."),
  "import-meta": refusal("`import.meta` is not supported.", "Pass what the program needs as an input."),
  using: refusal("`using` declarations are not supported.", "Use `const`, and release the resource in a `finally`."),
  "regexp-syntax": refusal(
    "This regular expression needs a newer JavaScript engine.",
    "Rewrite it without modifiers or repeated group names.",
  ),
  "computed-member": refusal(
    "Where a class has computed keys, neither they nor its `extends` clause may use its own name or private names.",
    "Put the key in a variable before the class.",
  ),
  "computed-class-name": refusal(
    "An anonymous class under a computed key may have no static initialiser, no computed field and no assignment through `super`.",
    "Give the class a name.",
  ),
  "super-assignment": refusal(
    "Assigning through `super` in an object literal is not supported.",
    "Assign through `this`, or use a class.",
  ),
  "super-call-in-arrow": refusal(
    "`super(…)` inside an arrow function is not supported.",
    "Call it directly in the constructor.",
  ),
};

export const javascriptCodes = { ...fileCodes, ...labelCodes, ...markerCodes, ...languageCodes };

import { entry } from "../entry.ts";

type Named = { name: string };

const GLOBAL_ADVICE: Record<string, string> = {
  Buffer: "Use `Uint8Array`, `TextEncoder` and `TextDecoder`.",
  fetch: "List a host function for it in the policy, and call `host.name(…)`.",
};

const MEMBER_ADVICE: [RegExp, string][] = [
  [/^Date\.now$/, "Clocks turn timing into data. Pass the time in as an input."],
  [/not a string literal/, "Put the functions that may be chosen in an object of your own, and index that."],
];

export const analysisCodes = {
  "unknown-global": entry<Named>({
    kind: "unsupported",
    about: "The program names a global that it does not declare and that is not in the table of built-ins.",
    message: ({ name }) => `\`${name}\` is not declared, and is not a built-in that Penstock can track.`,
    advice: ({ name }) =>
      Object.hasOwn(GLOBAL_ADVICE, name)
        ? GLOBAL_ADVICE[name]
        : "Declare it, take it as an input, or list a host function for it in the policy and call `host.name(…)`.",
  }),
  "unsupported-member": entry<Named>({
    kind: "unsupported",
    about: "The program uses a part of a built-in that is not in the table of built-ins.",
    message: ({ name }) => `${name} is not supported.`,
    advice: ({ name }) =>
      MEMBER_ADVICE.find(([pattern]) => pattern.test(name))?.[1] ??
      "Use a built-in from the manual's list, or write the function in the program.",
  }),
  "builtin-change": entry<Named>({
    kind: "unsupported",
    about: "The program changes a built-in object or prototype, which it shares with the host.",
    message: ({ name }) => `Changing the built-in ${name} is not supported.`,
    advice: () => "Write a function of your own, and pass the value to it.",
  }),
  "unsupported-prototype": entry<Named>({
    kind: "unsupported",
    about: "An object inherits from a built-in, or from a kind of value, whose heirs cannot be tracked.",
    message: ({ name }) => `Inheriting from ${name} is not supported.`,
    advice: () => "Keep it in a field instead. The manual lists the built-ins that can be extended.",
  }),
  "unsupported-receiver": entry<Named>({
    kind: "unsupported",
    about: "A built-in method is borrowed for an object of another kind.",
    message: ({ name }) => `Calling this built-in method on ${name} is not supported.`,
    advice: () => "Convert the value first, for instance with `Array.from`.",
  }),
  "unsupported-construct": entry<Named>({
    kind: "unsupported",
    about: "`new` is applied to a built-in that only some engines can construct, or a getter gives the prototype.",
    message: ({ name }) => `Constructing ${name} is not supported.`,
    advice: () => "Call the function without `new`, or apply `new` to a class.",
  }),
  "unsupported-constructor-result": entry({
    kind: "unsupported",
    about: "A base class's constructor returns an object in place of `this`.",
    message: () => "Extending a constructor that returns another object is not supported.",
    advice: () => "Let the constructor fill in `this`, and put the choice of object in a function.",
  }),
  "unsupported-callback": entry<Named>({
    kind: "unsupported",
    about:
      "An error class is passed as a callback, where its stack could not be removed; or so is a built-in that leaves work for later, such as `setTimeout`.",
    message: ({ name }) => `Passing ${name} as a callback is not supported.`,
    advice: ({ name }) =>
      `Call it from a function of your own, such as \`(value) => ${/Error$|^Promise$/.test(name) ? "new " : ""}${name.replace("Promise.prototype", "promise")}(value)\`.`,
  }),
  "unsupported-iterator-close": entry<{ operation: string }>({
    kind: "unsupported",
    about: "A built-in may close an iterator that has a `return` method, and would hide that method's errors.",
    message: ({ operation }) => `An iterator with a \`return\` method is not supported in ${operation}.`,
    advice: () => "Spread the iterable into an array first, and give the method its name in plain text.",
  }),
  "unsupported-stack": entry({
    kind: "unsupported",
    about: "The program reads an error's stack, which can quote secret property names.",
    message: () => "Reading an error's `stack` is not supported.",
    advice: () => "Use its `name` and `message`.",
  }),
  "analysis-limit": entry({
    kind: "limit",
    about: "Working out where references point took more steps than the limit allows.",
    message: () => "This program takes too much effort to analyse.",
    advice: () => "Split it up, or keep fewer kinds of object in the same variables and collections.",
  }),
  "possible-leak": entry<{ from: string; to: string; sink: string }>({
    kind: "flow",
    severity: "warning",
    about: "Labelled data may reach a lower sink through unlabelled code. The monitor stops the run if it does.",
    message: ({ from, to, sink }) => `Data labelled ${from} may reach ${sink}, which accepts only ${to}.`,
  }),
  declassified: entry<{ to: string }>({
    kind: "flow",
    severity: "warning",
    about: "A `declassify`, listed so that each deliberate release can be reviewed.",
    message: ({ to }) => `Data is declassified to ${to} here.`,
  }),
};

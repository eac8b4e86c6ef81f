import { entry } from "../entry.ts";

/** A user's text, kept short. */
const quote = (text: string): string => `\`${text.length > 40 ? `${text.slice(0, 40)}…` : text}\``;

const article = (type: string): string => (type === "int" ? "an `int`" : "a `bool`");

const listLabels = (known: string[]): string =>
  `The labels are ${known.slice(0, 12).map(quote).join(", ")}${known.length > 12 ? " and more" : ""}.`;

/** Invisible characters are named by number. */
function describeCharacter(character: string): string {
  const number = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
  return /[\p{L}\p{N}\p{P}\p{S}]/u.test(character) ? `${quote(character)} (${number})` : number;
}

export const whileCodes = {
  "while-unexpected-character": entry<{ character: string }>({
    kind: "syntax",
    about: "A `.while` file has a character that starts no name, number or operator.",
    message: ({ character }) => `Unexpected character ${describeCharacter(character)}.`,
  }),
  "while-unexpected-token": entry<{ expected: string; found?: string }>({
    kind: "syntax",
    about: "A `.while` file does not follow the grammar.",
    message: ({ expected, found }) =>
      `Expected ${expected}, but ${found === undefined ? "the file ends" : `found ${quote(found)}`}.`,
  }),
  "while-late-declaration": entry<{ keyword: string }>({
    kind: "syntax",
    about: "A `.while` file has at most one `lattice`, then its `var` declarations, then its commands.",
    message: ({ keyword }) => `A \`${keyword}\` declaration cannot come here.`,
    advice: ({ keyword }) =>
      keyword === "var"
        ? "Variables are global: declare them all before the first command."
        : "Declare the lattice once, at the top, with commas between its chains.",
  }),
  "while-bad-integer": entry<{ text: string }>({
    kind: "syntax",
    about: "A number in a `.while` file is not a decimal integer, or is too large to be exact.",
    message: ({ text }) => `${quote(text)} is not an integer that this language can hold.`,
    advice: () => `Write decimal digits only, up to ${Number.MAX_SAFE_INTEGER}.`,
  }),
  "while-too-deep": entry<{ what: string; limit: number }>({
    kind: "limit",
    about: "A `.while` program nests more deeply, or has a longer chain of operators or `else if`, than the limit.",
    message: ({ what, limit }) => `This ${what} goes past the limit of ${limit} levels.`,
    advice: () => "Split it into several commands.",
  }),
  "while-too-long": entry<{ limit: number }>({
    kind: "limit",
    about: "A `.while` file is longer than the compiler accepts.",
    message: ({ limit }) => `This file has more than ${limit} characters, which is the limit.`,
  }),
  "while-not-a-lattice": entry<{ reason: string }>({
    kind: "type",
    about: "The order that a `.while` file declares has a cycle, or two labels without a join or a meet.",
    message: ({ reason }) => `This is not a lattice: ${reason}.`,
  }),
  "while-unknown-label": entry<{ name: string; suggestion?: string; known: string[] }>({
    kind: "type",
    about: "A `.while` program uses a label that its lattice does not have.",
    message: ({ name }) => `Unknown label ${quote(name)}.`,
    advice: ({ suggestion, known }) => (suggestion ? `Did you mean ${quote(suggestion)}?` : listLabels(known)),
  }),
  "while-unknown-variable": entry<{ name: string; suggestion?: string }>({
    kind: "type",
    about: "A `.while` program uses a variable that it does not declare.",
    message: ({ name }) => `The variable ${quote(name)} is not declared.`,
    advice: ({ name, suggestion }) =>
      suggestion
        ? `Did you mean ${quote(suggestion)}?`
        : `Declare it before the first command, as in ${quote(`var ${name} : int = 0`)}.`,
  }),
  "while-duplicate-variable": entry<{ name: string }>({
    kind: "type",
    about: "A `.while` program declares one variable twice.",
    message: ({ name }) => `The variable ${quote(name)} is already declared.`,
  }),
  "while-type-mismatch": entry<{ role: string; expected: string; found: string }>({
    kind: "type",
    about: "An `int` stands where a `bool` is needed, or the reverse. A cast changes only the label.",
    message: ({ role, expected, found }) => `${role} must be ${article(expected)}, but this is ${article(found)}.`,
  }),
  "while-empty-interval": entry<{ low: string; high: string }>({
    kind: "type",
    about: "The lower bound of a declared interval does not flow to its upper bound.",
    message: ({ low, high }) => `This interval is empty, since ${quote(low)} does not flow to ${quote(high)}.`,
  }),
  "while-static-interval": entry<{ label: string }>({
    kind: "type",
    about: "A variable with a static label is declared with an interval other than that one label.",
    message: ({ label }) => `The static label ${quote(label)} has the interval [${label}, ${label}] and no other.`,
    advice: () => "Remove the interval, or change the label to `?`.",
  }),
  "while-rule-fails": entry<{ rule: string; source: string; from: string; to: string }>({
    kind: "flow",
    about: "For `trace` and `pair`: one of the paper's typing rules needs a static label to flow where it does not.",
    message: ({ rule, source, from, to }) =>
      `Rule ${rule} fails: ${source} has the label ${quote(from)}, which does not flow to ${quote(to)}.`,
  }),
  "while-missing-input": entry<{ name: string }>({
    kind: "policy",
    about: "For `trace` and `pair`: a variable has neither an initial value nor an input.",
    message: ({ name }) => `The variable ${quote(name)} has no initial value, and no input supplies one.`,
    advice: ({ name }) => `Pass ${quote(`--input ${name}=…`)}, or give it a value where it is declared.`,
  }),
  "while-unknown-input": entry<{ name: string; suggestion?: string }>({
    kind: "policy",
    about: "For `trace` and `pair`: an input names no variable of the program.",
    message: ({ name }) => `The input ${quote(name)} names no variable of this program.`,
    advice: ({ suggestion }) => (suggestion ? `Did you mean ${quote(suggestion)}?` : "Declare it, or leave it out."),
  }),
  "while-mistyped-input": entry<{ name: string; base: string }>({
    kind: "policy",
    about: "For `trace` and `pair`: an input does not have its variable's base type.",
    message: ({ name, base }) =>
      `The input ${quote(name)} must be ${base === "bool" ? "`true` or `false`" : "an integer between ±(2^53 − 1)"}.`,
  }),
  "while-unknown-option-label": entry<{ name: string; known: string[] }>({
    kind: "policy",
    about: "For `trace` and `pair`: the observer or an input has a label that the program's lattice does not have.",
    message: ({ name }) => `This program's lattice has no label ${quote(name)}.`,
    advice: ({ known }) => listLabels(known),
  }),
};

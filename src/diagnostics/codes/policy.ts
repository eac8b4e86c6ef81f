import { entry } from "../entry.ts";

/** A user's text, quoted so that it stays on one short line. */
const quote = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);

const listed = (names: string[]): string =>
  names.slice(0, 12).map(quote).join(", ") + (names.length > 12 ? `, and ${names.length - 12} more` : "");

export interface Misspelt {
  name: string;
  suggestion: string | undefined;
  known: string[];
}

export const policyCodes = {
  "policy-syntax": entry<{ problem: string }>({
    kind: "policy",
    about: "The policy file is not JSON. Comments and trailing commas are allowed.",
    message: ({ problem }) => `The policy is not valid JSON: ${problem}.`,
  }),
  "policy-not-data": entry<{ path: string; found: string }>({
    kind: "policy",
    about: "A policy given as an object holds something that a policy file could not, such as a function or a Map.",
    message: ({ path, found }) => `A policy is plain JSON data, but ${path} ${found}.`,
  }),
  "policy-duplicate-key": entry<{ name: string }>({
    kind: "policy",
    about: "An object in the policy has the same key twice, so one of the two would be silently ignored.",
    message: ({ name }) => `The key ${quote(name)} is given twice.`,
    advice: () => "Keep one of them.",
  }),
  "policy-unknown-key": entry<Misspelt>({
    kind: "policy",
    about: "The policy has a key that Penstock does not know. Ignoring it could leave a secret unprotected.",
    message: ({ name }) => `Unknown key ${quote(name)} in the policy.`,
    advice: ({ suggestion, known }) =>
      suggestion ? `Did you mean ${quote(suggestion)}?` : `The keys allowed here are ${listed(known)}.`,
  }),
  "policy-missing-key": entry<{ name: string }>({
    kind: "policy",
    about: "A `declassify` pair lacks its `from` or its `to`.",
    message: ({ name }) => `This pair needs the key ${quote(name)}.`,
    advice: () => 'Write it as { "from": "secret", "to": "public" }.',
  }),
  "policy-wrong-type": entry<{ expected: string; found: string }>({
    kind: "policy",
    about: "A value in the policy has the wrong form for its key.",
    message: ({ expected, found }) => `Expected ${expected}, but found ${found}.`,
  }),
  "policy-unknown-label": entry<Misspelt>({
    kind: "policy",
    about: "The policy uses a label that its lattice does not have.",
    message: ({ name }) => `Unknown label ${quote(name)}.`,
    advice: ({ suggestion, known }) =>
      suggestion ? `Did you mean ${quote(suggestion)}?` : `The labels are ${listed(known)}.`,
  }),
  "policy-label-name": entry<{ name: string }>({
    kind: "policy",
    about: "A chain or a principal in the policy has a name that an annotation could not spell.",
    message: ({ name }) => (name ? `${quote(name)} cannot name a label.` : "A label's name is missing here."),
    advice: () => 'Use letters, digits, "_", "-" and ".", and write a chain from low to high: "public < secret".',
  }),
  "policy-two-lattices": entry({
    kind: "policy",
    about: "The policy has both `lattice` and `principals`, which are two ways to give the labels.",
    message: () => 'A policy has either "lattice" or "principals", not both.',
  }),
  "policy-too-large": entry<{ reason: string }>({
    kind: "limit",
    about: "The policy is longer or more deeply nested than the compiler accepts.",
    message: ({ reason }) => `The policy is too large: ${reason}.`,
  }),
  "not-a-lattice": entry<{ reason: string }>({
    kind: "policy",
    about: "The order of the labels has a cycle, or two labels have no least upper or greatest lower bound.",
    message: ({ reason }) => `This is not a lattice: ${reason}.`,
  }),
  "lattice-too-large": entry<{ reason: string }>({
    kind: "limit",
    about: "The lattice has too many labels or principals for a label to fit in one small integer.",
    message: ({ reason }) => `The lattice is too large: ${reason}.`,
    advice: () => "Merge labels that the program need not tell apart.",
  }),
};

// The options that several commands share.

export const fileOption = {
  describe: "A JavaScript, TypeScript or .while program",
  type: "string",
  demandOption: true,
} as const;

export const policyOption = {
  describe: "The policy file",
  defaultDescription: "the nearest penstock.json, from here upward",
  type: "string",
  requiresArg: true,
} as const;

export const selfCheckOption = {
  describe: "Also assert all that the analysis predicted (slow)",
  type: "boolean",
} as const;

export const optimizeOption = {
  describe: "Remove needless checks; --no-optimize keeps all",
  type: "boolean",
  default: true,
} as const;

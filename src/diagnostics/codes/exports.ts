import { entry } from "../entry.ts";

const REASONS = {
  class: ["is a class", "Export functions that use it, and return data."],
  opaque: ["may hold something other than data, such as a method or a promise", "Export its functions one by one."],
  unlisted: ["is not listed in the policy", 'To let the host read it, add it to "exports" in the policy.'],
};

export const exportCodes = {
  "export-left-out": entry<{ name: string; reason: keyof typeof REASONS }>({
    kind: "unsupported",
    severity: "warning",
    about:
      "The main file exports what is neither a function nor data, or data that the policy's `exports` does not list. The host does not get it.",
    message: ({ name, reason }) => `The export \`${name}\` ${REASONS[reason][0]}, so the host does not get it.`,
    advice: ({ reason }) => REASONS[reason][1],
  }),
};

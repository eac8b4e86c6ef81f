import { entry } from "../entry.ts";

/** `sink` says where the data would go, as in "the output" or "the variable `x`". */
export interface Flow {
  from: string;
  to: string;
  sink: string;
}

export const flowCodes = {
  "explicit-flow": entry<Flow & { channel: boolean }>({
    kind: "flow",
    about: "A value's static label does not flow to the label of the variable, field, result or channel that takes it.",
    message: ({ from, to, sink }) => `A value labelled ${from} cannot flow to ${sink}, which is ${to}.`,
    advice: ({ from, channel }) =>
      channel
        ? `Send it to a channel that may see ${from} data, or leave out the part that is ${from}.`
        : `Raise the label to one that admits ${from}, or keep the ${from} data apart.`,
  }),
  "implicit-flow": entry<Flow>({
    kind: "flow",
    about: "An assignment, a return or an output happens under a branch whose static label does not flow to it.",
    message: ({ from, to, sink }) => `Whether this runs depends on ${from} data, but ${sink} is ${to}.`,
    advice: ({ from }) => `Move it out of the branch, or give it a label that admits ${from}.`,
  }),
  "downward-cast": entry<Omit<Flow, "sink">>({
    kind: "flow",
    about: "A cast would lower a static label.",
    message: ({ from, to }) => `A value labelled ${from} cannot be cast to ${to}.`,
    advice: () => "A cast never lowers a label. Only `declassify` does, where the policy allows it.",
  }),
  "unreleasable-label": entry<Omit<Flow, "sink">>({
    kind: "flow",
    about: "The policy has no pair that lets a value of this static label be declassified.",
    message: ({ from, to }) => `The policy does not let ${from} data be declassified to ${to}.`,
    advice: ({ from, to }) =>
      `If the release is intended, add { "from": "${from}", "to": "${to}" } to "declassify" in the policy.`,
  }),
};

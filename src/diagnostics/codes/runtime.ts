// The codes of errors that a compiled program throws at its host. Their text ships with the runtime, so it lives there.

import { unforeseen } from "../../../runtime/refusal.ts";
import * as wording from "../../../runtime/wording.ts";
import { entry } from "../entry.ts";

type Quoted = { text: string | false };

export const runtimeCodes = {
  "mark-too-high": entry<{ label: string; sink: string; bound: string }>({
    kind: "flow",
    about:
      "At run time, the host marked an input, an argument or a result with a label that does not flow to the one the policy gives it.",
    message: ({ label, sink, bound }) => wording.flowStopped(label, sink, bound),
    advice: () => 'Raise its label in the policy, or make it "?".',
  }),
  "unknown-mark": entry<{ path: string; name: string; labels: [string, number][] }>({
    kind: "policy",
    about: "At run time, `labelled` was given a label that the policy's lattice does not have.",
    message: ({ path, name, labels }) => wording.unknownLabel(path, name, { labels }),
  }),
  "bad-data": entry<{ path: string; what: string }>({
    kind: "policy",
    about:
      "At run time, an input, an argument or a host function's result held something that is not data, such as a function, a promise or a cycle, or did not fit the policy's labels per key.",
    message: ({ path, what }) => wording.notData(path, what),
  }),
  "missing-input": entry<{ name: string }>({
    kind: "policy",
    about: "At run time, the program read an input that the host did not give.",
    message: ({ name }) => wording.missingPort(`input("${name}")`),
  }),
  "missing-host": entry<{ name: string }>({
    kind: "policy",
    about: "At run time, `start` was not given a host function that the program calls. Nothing has run.",
    message: ({ name }) => wording.missingPort(`function host.${name}`),
  }),
  unsendable: entry({
    kind: "type",
    about:
      "At run time, a value on its way to the host or through `declassify` held a function, a symbol, an iterator or a cycle. The message does not say where in the value, since keys may be secret.",
    message: () => wording.UNSENDABLE,
  }),
  uncaught: entry<Quoted>({
    kind: "type",
    about:
      "At run time, the program threw a value and did not catch it. The value is quoted only where it may flow to the export's `returns`, or at top level to the console's label. After an export throws, the instance lives on.",
    message: ({ text }) => wording.threw("program", text),
  }),
  "engine-error": entry<Quoted>({
    kind: "type",
    about:
      "At run time, the JavaScript engine raised an error, as for a property of `undefined` or a stack overflow. The program did not catch it, or could not. Its message can hold values, so it is quoted only while no higher data has entered.",
    message: ({ text }) => wording.threw("program", text),
  }),
  "analysis-fault": entry<{ what: string }>({
    kind: "unsupported",
    about:
      "At run time, a trap or an assertion of a self-checking build met a value or a call that the analysis had not predicted, or the engine has a built-in member that the program takes to be absent. That fault is Penstock's: please report the program. It also ends a run that reaches unsupported code in a dependency, of which the compiler has warned; the message then names the construct.",
    message: ({ what }) => unforeseen(what),
  }),
  "host-error": entry<Quoted>({
    kind: "policy",
    about:
      "At run time, a host function, `onOutput` or the console threw. The program did not catch it, or could not. It is quoted under the same rule as an engine error.",
    message: ({ text }) => wording.threw("host", text),
  }),
  unsettled: entry({
    kind: "type",
    about: "At run time, the top level or an export awaited a promise, and nothing was left that could settle it.",
    message: () => wording.UNSETTLED,
  }),
  reentry: entry({
    kind: "policy",
    about:
      "At run time, the host called an export while the same instance was running, or one that is not async during another call.",
    message: () => wording.REENTERED,
  }),
  "instance-ended": entry({
    kind: "policy",
    about: "At run time, the host called an instance that a stop, an engine error or a host error had ended.",
    message: () => wording.ENDED,
  }),
};

import inspect from "object-inspect";
import type { CompiledProgram, RunError } from "../../../runtime/api.ts";
import type { Label } from "../../policy/types.ts";
import type { Ending, Output, Tasks } from "../protocol.ts";
import { readInputs } from "./inputs.ts";
import { policyOf } from "./policy.ts";

/** Past these, outputs would only slow the page down. */
const MAX_OUTPUTS = 200;
const MAX_TEXT_LENGTH = 2000;

async function load(code: string): Promise<CompiledProgram> {
  const url = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
  try {
    return (await import(url)) as CompiledProgram;
  } finally {
    URL.revokeObjectURL(url);
  }
}

function show(values: unknown[]): string {
  const text = values.map((value) => (typeof value === "string" ? value : inspect(value, { depth: 8 }))).join(" ");
  return text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}…` : text;
}

/** Runs a program's top level. Host functions and the console only record their calls, as outputs. */
export async function run(
  { program, code, inputs: text }: Tasks["run"]["request"],
  send: (output: Output) => void,
): Promise<Ending> {
  const given = readInputs(text);
  if ("failure" in given) return { status: "inputs", ...given };
  const policy = policyOf(program);
  if (!policy) throw new Error("Only a program that compiles can be run.");
  const { lattice } = policy;

  let count = 0;
  const recorder =
    (label: Label, via?: string) =>
    (...values: unknown[]): void => {
      if (++count <= MAX_OUTPUTS) send({ channel: { name: lattice.name(label), label }, via, text: show(values) });
    };
  const options = {
    inputs: given.inputs,
    onOutput: (name: string, value: unknown) => recorder(lattice.parse(name) ?? lattice.top)(value),
    host: Object.fromEntries(
      Array.from(policy.host, ([name, { accepts }]) => [name, recorder(accepts, `host.${name}`)]),
    ),
    console: Object.fromEntries(
      Object.keys(console).map((name) => [name, recorder(policy.console, `console.${name}`)]),
    ),
    // Whoever reads the error has typed the secrets.
    reveal: true,
  };

  const module = await load(code);
  let ending: Ending = { status: "done" };
  try {
    const started = module.start(options);
    // Awaiting the exports themselves would call one that is named `then`.
    if (started instanceof Promise) await started;
  } catch (error) {
    const { name, code = name, message, file, line, column, notes = [] } = error as RunError;
    ending = {
      status: name === "FlowError" ? "abort" : "error",
      failure: { code, message, file, line, column, notes },
    };
  }
  return { ...ending, omitted: Math.max(0, count - MAX_OUTPUTS) };
}

import { parseValue } from "../../../runtime/node/json.ts";
import { pairWhile, project, SIDES, type PairedExecution } from "../../reference/index.ts";
import type { PairArguments } from "../commands/pair.ts";
import { UsageError } from "../status.ts";
import { Excerpt } from "./excerpt.ts";
import { outputLines, type Sent } from "./format.ts";
import { endingOf, finish, optionsOf, readProgram, refuse, walkSteps } from "./session.ts";

export function pair(args: PairArguments): void {
  const prepared = pairWhile(readProgram(args), { ...optionsOf(args, parseSides), observer: args.observer });
  const { execution } = prepared;
  if (!execution) return refuse(prepared, args);

  const { observer, visible, exposed } = execution;
  const outputs: [Sent[], Sent[]] = [[], []];
  const steps = walkSteps(execution, args, ({ label, value }, actor) => {
    for (const side of actor ? [actor] : SIDES) outputs[side - 1].push({ label, value: project(value, side) });
  });
  const sides = outputs.map((sent) => ({
    outputs: sent,
    observed: sent.filter(({ label }) => visible.includes(label)),
  }));
  const [first, second] = sides.map(({ observed }) => observed);
  const indistinguishable =
    first.length === second.length &&
    first.every(({ label, value }, index) => label === second[index].label && value === second[index].value);

  const section = (title: string, sent: Sent[]): string[] => {
    const excerpt = new Excerpt<Sent>(Math.ceil(args.steps / 4));
    for (const each of sent) excerpt.add(each);
    return [title, ...outputLines(excerpt)];
  };
  const lines = sides.flatMap((side, index) => [
    ...section(`Side ${index + 1} outputs`, side.outputs),
    ...section(`Side ${index + 1}, as ${observer} sees it`, side.observed),
    "",
  ]);
  lines.push(...conclusion(execution, indistinguishable, endingOf(steps).status === "done"));
  finish(execution, steps, args, { fields: { observer, indistinguishable, exposed, sides }, lines });
}

function parseSides(text: string): unknown {
  const values = text.split(",").map(parseValue);
  if (values.length > 2) throw new UsageError("--input takes one value for both runs, or two with a comma between.");
  return values.length === 2 ? values : values[0];
}

function conclusion({ observer, exposed }: PairedExecution, same: boolean, finished: boolean): string[] {
  const lines = [`${observer} sees ${same ? "the same" : "different"} outputs on the two sides.`];
  if (exposed.length > 0) {
    lines.push(
      `Noninterference does not apply: the sides start with different ${exposed.join(", ")}, which ${observer} may read.`,
    );
  }
  if (!finished)
    lines.push("A paired execution ends when either side does, and noninterference is about runs that finish.");
  return lines;
}

import { parseValue } from "../../../runtime/node/json.ts";
import { isPair, pairWhile, project, SIDES, type PairedExecution } from "../../reference/index.ts";
import { UsageError } from "../../system/usage.ts";
import type { PairArguments } from "../arguments.ts";
import { Comparison } from "./comparison.ts";
import { Excerpt } from "./excerpt.ts";
import { outputLines, type Sent } from "./format.ts";
import { optionsOf, readProgram, refuse } from "./session.ts";
import { show } from "./show.ts";

export async function pair(args: PairArguments): Promise<void> {
  const prepared = pairWhile(readProgram(args), { ...optionsOf(args, parseSides), observer: args.observer });
  const { execution } = prepared;
  if (!execution) return refuse(prepared, args);

  const { observer, visible, exposed } = execution;
  const size = args.json ? Infinity : Math.ceil(args.steps / 4);
  const sides = SIDES.map(() => ({ outputs: new Excerpt<Sent>(size), observed: new Excerpt<Sent>(size) }));
  const comparison = new Comparison();
  await show(execution, args, {
    add({ label, value }, actor) {
      for (const side of actor ? [actor] : SIDES) {
        const sent = { label, value: project(value, side) };
        sides[side - 1].outputs.add(sent);
        if (!visible.includes(label)) continue;
        sides[side - 1].observed.add(sent);
        comparison.add(side, sent);
      }
    },
    fields: () => ({
      observer,
      indistinguishable: comparison.same,
      exposed,
      sides: sides.map(({ outputs, observed }) => ({ outputs: outputs.head, observed: observed.head })),
    }),
    lines: (finished) => [
      ...sides.flatMap(({ outputs, observed }, index) => [
        `Side ${index + 1} outputs`,
        ...outputLines(outputs),
        `Side ${index + 1}, as ${observer} sees it`,
        ...outputLines(observed),
        "",
      ]),
      ...conclusion(execution, comparison.same, finished),
    ],
  });
}

function parseSides(text: string): unknown {
  const values = text.split(",").map(parseValue);
  if (values.length > 2) throw new UsageError("--input takes one value for both runs, or two with a comma between.");
  return values.length === 2 ? values : values[0];
}

function conclusion({ observer, exposed, store }: PairedExecution, same: boolean, finished: boolean): string[] {
  const lines = [`${observer} sees ${same ? "the same" : "different"} outputs on the two sides.`];
  if (store.length > 0 && !store.some(({ state }) => isPair(state))) {
    lines.push("The sides start alike. To give each its own value, write --input name=first,second.");
  }
  if (exposed.length > 0) {
    lines.push(
      `Noninterference does not apply: the sides start with different ${exposed.join(", ")}, which ${observer} may read.`,
    );
  }
  if (!finished)
    lines.push("A paired execution ends when either side does, and noninterference is about runs that finish.");
  return lines;
}

// The typing of paired configurations and of their outputs, for one observer. Only what the observer cannot see may
// be a pair, which is why noninterference follows from the preservation of these judgements.

import { raisePc, type Frame } from "../control.ts";
import { EvidenceTyping, premise, sameType } from "../evidence-typing.ts";
import { exactly, precedes, sameInterval, type Interval } from "../intervals.ts";
import { read } from "../machine.ts";
import type { Label, Order } from "../order.ts";
import { writeSet, type Context, type If, type Type, type Value } from "../terms.ts";
import type { Pair, PairedStore, PairedThread, PairedTransition } from "./machine.ts";
import { isPair, project, SIDES, type Paired } from "./values.ts";

/** ι ∈ H(ℓ_A): no label in the interval is visible to the observer. */
export const isHigh = (order: Order, { low }: Interval, observer: Label): boolean => !order.flows(low, observer);

/** Each judgement returns if it holds, and throws `IllTyped` if not. */
export class PairedTyping {
  readonly #order: Order;
  readonly #single: EvidenceTyping;
  readonly #observer: Label;

  constructor(order: Order, context: Context, observer: Label) {
    this.#order = order;
    this.#single = new EvidenceTyping(order, context);
    this.#observer = observer;
  }

  /** T-Conf, with the paper's conditions for a configuration to be well-formed and safe. */
  configuration(thread: PairedThread, store: PairedStore): void {
    premise("T-S-Ind", store.size === this.#single.context.size);
    for (const [name, value] of store) premise("T-S-Ind", sameType(this.#value(value), this.#single.variable(name)));
    this.#thread(thread, store);
  }

  /** T-A-Out and T-A-OutI. */
  action({ output, side }: Pick<PairedTransition, "output" | "side">): void {
    if (!output) return;
    const channel = exactly(output.channel);
    this.#value(output.value);
    for (const each of SIDES) premise("T-A-Out", precedes(this.#order, project(output.value, each).interval, channel));
    if (side) premise("T-A-OutI", this.#isHigh(channel));
  }

  #value(value: Paired<Value>): Type {
    if (!isPair(value)) return this.#single.value(value);
    const [first, second] = value.map((single) => this.#single.value(single));
    premise("R-V-Pair", sameType(first, second) && value.every(({ interval }) => this.#isHigh(interval)));
    return first;
  }

  #thread({ command, frame }: PairedThread, store: PairedStore): void {
    if (command.type === "Pair") {
      this.#pair(command, frame, store);
    } else if (command.type === "Decided") {
      const { test, branch } = command;
      this.#single.arms("R-C-If", this.#value(test), [branch.consequent, branch.alternate], frame.pc);
      if (isPair(test)) this.#safe(branch, store);
    } else {
      // R-End.
      this.#single.command(command, frame.pc);
    }
    // R-Pop asks nothing of braces, and R-C-Seq types what follows under the pc outside them.
    for (let around = frame; around.kind !== "root"; around = around.outer) {
      if (around.kind === "sequence") this.#single.command(around.next, around.pc);
    }
  }

  #pair({ sides, tests, branch }: Pair, frame: Frame, store: PairedStore): void {
    this.#value(tests);
    this.#safe(branch, store);
    for (const [index, side] of sides.entries()) {
      const { command } = side;
      premise("wf", command.type !== "Pair" && !(command.type === "Decided" && isPair(command.test)));
      const pc = raisePc(this.#order, frame.pc, tests[index]);
      let root = side.frame;
      while (root.kind !== "root") root = root.outer;
      premise("R-C-Pair", root.pc.label === pc.label && sameInterval(root.pc.interval, pc.interval));
      premise("sf", this.#isHigh(side.frame.pc.interval));
      this.#thread(side, store);
    }
  }

  /** Whatever a branch on a pair might write is already hidden on both sides. */
  #safe(branch: If, store: PairedStore): void {
    for (const name of writeSet(branch)) {
      for (const side of SIDES) premise("sf", this.#isHigh(project(read(store, name), side).interval));
    }
  }

  #isHigh(interval: Interval): boolean {
    return isHigh(this.#order, interval, this.#observer);
  }
}

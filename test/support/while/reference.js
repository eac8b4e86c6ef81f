// Drives the reference's machines directly, so that a test can look at every configuration.

import { Diagnostics } from "../../../src/diagnostics/diagnostic.ts";
import { positionOf, SourceFile } from "../../../src/diagnostics/source.ts";
import { bottomPc, focus, rootFrame } from "../../../src/reference/control.ts";
import { Halt } from "../../../src/reference/halt.ts";
import { load } from "../../../src/reference/load.ts";
import { step } from "../../../src/reference/machine.ts";
import { MONITORS } from "../../../src/reference/monitors/index.ts";
import { stepPaired } from "../../../src/reference/paired/machine.ts";
import { attempt } from "../../../src/reference/steps.ts";
import { initialStore } from "../../../src/reference/store.ts";

/** `loaded` is absent when the program is rejected. */
export function loadText(text, typed = true) {
  const diagnostics = new Diagnostics();
  const loaded = load(new SourceFile("program.while", text), diagnostics, typed);
  return { loaded, diagnostics: diagnostics.list };
}

/** The initial store, or the `Halt` of a declaration. */
export function storeOf(loaded, inputs, labels = {}) {
  return attempt(() =>
    initialStore(loaded, { values: new Map(Object.entries(inputs)), labels: new Map(Object.entries(labels)) }),
  );
}

class Machine {
  /** Set once the run has stopped or failed. */
  halt;
  outputs = [];

  constructor({ order, command }, store, rules) {
    this.thread = focus(command, rootFrame(bottomPc(order)));
    this.rules = rules;
    if (store instanceof Halt) this.halt = store;
    else this.store = new Map(store);
  }

  /** The transition taken, if there was one. */
  step(side) {
    const next = this.halt ?? attempt(() => this.rules(this.thread, this.store, side));
    if (next instanceof Halt) this.halt = next;
    if (!next || this.halt) return undefined;
    this.thread = next.thread;
    for (const [name, value] of next.writes ?? []) this.store.set(name, value);
    if (next.output) this.outputs.push(next.output);
    return next;
  }

  finish() {
    while (this.step());
    return this;
  }
}

export function single(loaded, store, name = "gradual") {
  const monitor = MONITORS[name].create(loaded.order);
  const start = store instanceof Halt ? store : Array.from(store, ([key, value]) => [key, monitor.initial(value)]);
  return new Machine(loaded, start, (thread, current) => step(monitor, thread, current));
}

export function paired(loaded, store) {
  return new Machine(loaded, store, (thread, current, side) => stepPaired(loaded.order, thread, current, side));
}

/** How a finished single run ended, in the form that `runCompiled` gives. */
export function outcomeOf({ halt, outputs: sent }) {
  const outputs = sent.map(({ channel, value }) => ({ label: channel, value: value.raw }));
  if (!halt) return { status: "done", outputs };
  const { line, column } = positionOf(halt.at);
  return { status: halt.status, outputs, line, column };
}

import { Diagnostics } from "../diagnostics/diagnostic.ts";
import { SourceFile } from "../diagnostics/source.ts";
import { bottomPc, focus, rootFrame } from "./control.ts";
import { describe } from "./describe.ts";
import { Halt } from "./halt.ts";
import { load } from "./load.ts";
import { read, step, type Monitor, type SingleThread, type Store } from "./machine.ts";
import { MONITORS } from "./monitors/index.ts";
import type { MonitorName } from "./monitors/names.ts";
import { attempt, blankStep, foldPops, haltStep, sameState, stateOf } from "./steps.ts";
import type { Execution, Prepared, Step } from "./steps.ts";
import { checkInputs, initialStore } from "./store.ts";
import type { Command } from "./terms.ts";

export interface TraceOptions {
  /** Defaults to `program.while`. */
  filename?: string;
  /** Defaults to `gradual`. */
  monitor?: MonitorName;
  /** Initial values, by variable. */
  inputs?: Record<string, unknown>;
  /** The labels with which some of the inputs arrive. */
  labels?: Record<string, string>;
}

/** Prepares a `.while` program to be run step by step. A bad program or input gives diagnostics. */
export function traceWhile(text: string, options: TraceOptions = {}): Prepared<Execution> {
  const { typed, create } = MONITORS[options.monitor ?? "gradual"];
  const diagnostics = new Diagnostics();
  const report = { diagnostics: diagnostics.list, sources: diagnostics.sources };
  const inputs = {
    values: new Map(Object.entries(options.inputs ?? {})),
    labels: new Map(Object.entries(options.labels ?? {})),
  };
  const loaded = load(new SourceFile(options.filename ?? "program.while", text), diagnostics, typed);
  if (loaded) checkInputs(loaded, inputs, diagnostics);
  if (!loaded || diagnostics.failed) return report;

  const monitor = create(loaded.order);
  const store = attempt(
    () => new Map(Array.from(initialStore(loaded, inputs, typed), ([name, value]) => [name, monitor.initial(value)])),
  );
  const states = new Map(store instanceof Halt ? [] : Array.from(store, ([name, value]) => [name, stateOf(value)]));
  const steps = (): Generator<Step, void> => foldPops(run(monitor, loaded.command, store));
  return { ...report, execution: { ...describe(loaded, states, typed), steps } };
}

function* run(monitor: Monitor, command: Command, initial: Store | Halt): Generator<Step, void> {
  let thread: SingleThread = focus(command, rootFrame(bottomPc(monitor.order)));
  if (initial instanceof Halt) return yield haltStep(initial, thread.frame);
  const store = new Map(initial);
  const advance = (): ReturnType<typeof step> => step(monitor, thread, store);
  for (let next = attempt(advance); next; next = attempt(advance)) {
    if (next instanceof Halt) return yield haltStep(next, thread.frame);
    thread = next.thread;
    const shown: Step = blankStep(next.rule, next.at, thread.frame);
    for (const [variable, value] of next.writes ?? []) {
      const before = stateOf(read(store, variable));
      const after = stateOf(value);
      if (!sameState(before, after)) shown.changes.push({ variable, before, after });
      store.set(variable, value);
    }
    if (next.test) shown.test = next.test.raw;
    if (next.output) shown.output = { label: next.output.channel, value: next.output.value.raw };
    yield shown;
  }
}

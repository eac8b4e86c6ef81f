import { Diagnostics } from "../diagnostics/diagnostic.ts";
import { SourceFile } from "../diagnostics/source.ts";
import type { Raw } from "../syntax/while/tree.ts";
import { bottomPc, focus, rootFrame, type Frame } from "./control.ts";
import { describe } from "./describe.ts";
import { Halt } from "./halt.ts";
import { load, type Loaded } from "./load.ts";
import { read, type Store } from "./machine.ts";
import type { Label, Order } from "./order.ts";
import { sideToStep, stepPaired, type PairedStore, type PairedThread } from "./paired/machine.ts";
import { projectThread } from "./paired/projection.ts";
import { isHigh } from "./paired/typing.ts";
import { isPair, map, project, SIDES, type Index, type Paired, type Side } from "./paired/values.ts";
import { attempt, blankStep, foldPops, haltStep, sameState, stateOf } from "./steps.ts";
import type { Execution, Prepared, State, Step } from "./steps.ts";
import { checkInputs, initialStore } from "./store.ts";
import type { Value } from "./terms.ts";
import type { TraceOptions } from "./trace.ts";

export interface PairOptions extends Omit<TraceOptions, "monitor"> {
  /** An input is one value for both runs, or an array with one for each. */
  inputs?: Record<string, unknown>;
  /** Defaults to the bottom label. */
  observer?: string;
}

export type PairedStep = Step<Paired<State>, Paired<Raw>>;

export interface PairedExecution extends Execution<Paired<State>, Paired<Raw>> {
  observer: Label;
  /** The channels that the observer sees. */
  visible: Label[];
  /** The variables that differ at the start though the observer may read them. Noninterference needs there to be none. */
  exposed: string[];
}

/** Prepares two runs of a `.while` program as one paired execution. */
export function pairWhile(text: string, options: PairOptions = {}): Prepared<PairedExecution> {
  const diagnostics = new Diagnostics();
  const report = { diagnostics: diagnostics.list, sources: diagnostics.sources };
  const loaded = load(new SourceFile(options.filename ?? "program.while", text), diagnostics);
  if (!loaded) return report;

  const { order } = loaded;
  const labels = new Map(Object.entries(options.labels ?? {}));
  const [first, second] = SIDES.map((side) => ({ values: valuesOn(side, options.inputs), labels }));
  checkInputs(loaded, first, diagnostics);
  checkInputs(loaded, second, diagnostics);
  const { observer: name = order.bottom } = options;
  const observer = order.find(name);
  if (!observer)
    diagnostics.report("while-unknown-option-label", loaded.source.lattice.at, { name, known: order.labels });
  if (!observer || diagnostics.failed) return report;

  const store = attempt(() => mergeStores(initialStore(loaded, first), initialStore(loaded, second)));
  const entries = store instanceof Halt ? [] : [...store];
  const execution: PairedExecution = {
    ...describe(loaded, new Map(entries.map(([variable, value]) => [variable, map(value, stateOf)])), true),
    observer,
    visible: order.labels.filter((label) => order.flows(label, observer)),
    exposed: entries.filter(([, value]) => isExposed(order, value, observer)).map(([variable]) => variable),
    steps: () => foldPops(run(loaded, store)),
  };
  return { ...report, execution };
}

function valuesOn(side: Side, inputs: PairOptions["inputs"] = {}): Map<string, unknown> {
  const choose = (value: unknown): unknown => (isPair(value) && value.length === 2 ? project(value, side) : value);
  return new Map(Object.entries(inputs).map(([name, value]) => [name, choose(value)]));
}

/** The paired store of two single ones: a pair wherever they differ. */
export function mergeStores(first: Store, second: Store): PairedStore {
  const merge = (a: Value, b: Value): Paired<Value> => (sameState(stateOf(a), stateOf(b)) ? a : [a, b]);
  return new Map(Array.from(first, ([name, value]) => [name, merge(value, read(second, name))]));
}

function isExposed(order: Order, value: Paired<Value>, observer: Label): boolean {
  return isPair(value) && !value.every(({ interval }) => isHigh(order, interval, observer));
}

const frameOf = (thread: PairedThread, side: Index): Frame => (side ? projectThread(thread, side) : thread).frame;

function* run({ order, command }: Loaded, initial: PairedStore | Halt): Generator<PairedStep, void> {
  let thread: PairedThread = focus(command, rootFrame(bottomPc(order)));
  if (initial instanceof Halt) return yield haltStep(initial, thread.frame);
  const store = new Map(initial);
  const advance = (): ReturnType<typeof stepPaired> => stepPaired(order, thread, store);
  for (let next = attempt(advance); next; next = attempt(advance)) {
    const side = sideToStep(thread);
    if (next instanceof Halt) return yield { ...haltStep(next, frameOf(thread, side)), ...(side && { side }) };
    thread = next.thread;
    const shown: PairedStep = blankStep(next.rule, next.at, frameOf(thread, side));
    if (side) shown.side = side;
    for (const [variable, value] of next.writes ?? []) {
      const before = map(read(store, variable), stateOf);
      const after = map(value, stateOf);
      const same = SIDES.every((each) => sameState(project(before, each), project(after, each)));
      if (!same || isPair(before) !== isPair(after)) shown.changes.push({ variable, before, after });
      store.set(variable, value);
    }
    if (next.test) shown.test = map(next.test, ({ raw }) => raw);
    if (next.output) shown.output = { label: next.output.channel, value: map(next.output.value, ({ raw }) => raw) };
    yield shown;
  }
}

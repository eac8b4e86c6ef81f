// The paper's theorems, each as a check of one program. A check throws when the theorem fails, and returns whether
// the program met the theorem's premises, so that a test can show that it was not vacuous.

import assert from "node:assert/strict";
import { bottomPc } from "../../../src/reference/control.ts";
import { EvidenceTyping } from "../../../src/reference/evidence-typing.ts";
import { Halt } from "../../../src/reference/halt.ts";
import { sameInterval, within } from "../../../src/reference/intervals.ts";
import { mergeStores } from "../../../src/reference/pair.ts";
import { projectOutput, projectStore, projectThread } from "../../../src/reference/paired/projection.ts";
import { PairedTyping } from "../../../src/reference/paired/typing.ts";
import { SIDES } from "../../../src/reference/paired/values.ts";
import { loadText, outcomeOf, paired, single, storeOf } from "./reference.js";

/** Adds what several checks need to a program from `realise`. */
export function prepare(program) {
  const { loaded, diagnostics } = loadText(program.text);
  assert.deepEqual(
    diagnostics.filter(({ kind }) => kind !== "flow"),
    [],
  );
  assert.ok(loaded || program.shape === "careless", "a program built to be well typed is rejected");
  if (!loaded) return { ...program, diagnostics };
  const stores = program.inputs.map((inputs) => storeOf(loaded, inputs, program.labels));
  const runs = stores.map((store) => single(loaded, store).finish());
  const merged = stores[0] instanceof Halt ? undefined : mergeStores(...stores);
  return { ...program, loaded, stores, runs, merged };
}

export function translationPreservesTyping({ loaded }) {
  if (!loaded) return false;
  const { order, context, command } = loaded;
  new EvidenceTyping(order, context).command(command, bottomPc(order));
  return true;
}

/** Which side a paired command prefers at each step: the rules allow any interleaving. */
const scheduled = (schedule, count) => ((schedule >> (count % 31)) & 1) + 1;

/** Each paired step is one step of each side that takes part, and a paired abort is an abort of one side. */
export function pairedSoundness({ loaded, stores, merged, schedule }) {
  if (!merged) return false;
  const pair = paired(loaded, merged);
  const singles = stores.map((store) => single(loaded, store));
  for (let count = 0, next; (next = pair.step(scheduled(schedule, count))); count++) {
    for (const side of SIDES) {
      const machine = singles[side - 1];
      const own = !next.side || next.side === side ? machine.step() : {};
      assert.ok(own, `side ${side} cannot follow ${next.rule}`);
      assert.ok(sameOutput(projectOutput(next, side), own.output), `${next.rule} projects to another output`);
      assert.ok(
        sameThread(projectThread(pair.thread, side), machine.thread),
        `${next.rule} projects to another command`,
      );
      assert.ok(sameStore(projectStore(pair.store, side), machine.store), `${next.rule} projects to another store`);
    }
  }
  if (!pair.halt) return true;
  for (const machine of singles) machine.step();
  assert.ok(
    singles.some(({ halt }) => halt?.at === pair.halt.at && halt.status === pair.halt.status),
    "only the pair halts",
  );
  return true;
}

export function pairedCompleteness({ loaded, runs, merged }) {
  if (!merged || runs.some(({ halt }) => halt)) return false;
  const pair = paired(loaded, merged);
  const trace = [];
  for (let next; (next = pair.step());) trace.push(next);
  assert.equal(pair.halt, undefined);
  for (const side of SIDES) {
    const { outputs, store } = runs[side - 1];
    const projected = trace.flatMap((next) => projectOutput(next, side) ?? []);
    assert.ok(projected.length === outputs.length && projected.every((output, at) => sameOutput(output, outputs[at])));
    assert.ok(sameStore(projectStore(pair.store, side), store));
  }
  return true;
}

export function preservation({ loaded, merged, observer, schedule }) {
  if (!merged) return false;
  const typing = new PairedTyping(loaded.order, loaded.context, observer);
  const pair = paired(loaded, merged);
  for (let count = 0, next = {}; next; next = pair.step(scheduled(schedule, count++))) {
    typing.action(next);
    typing.configuration(pair.thread, pair.store);
  }
  return true;
}

/** The premises count as met only when both runs finish. */
export function noninterference({ loaded, stores, runs: gradual, observer }, monitor) {
  if (!loaded) return false;
  const runs = monitor ? stores.map((store) => single(loaded, store, monitor).finish()) : gradual;
  if (runs.some(({ halt }) => halt)) return false;
  const [first, second] = runs.map((run) =>
    outcomeOf(run).outputs.filter(({ label }) => loaded.order.flows(label, observer)),
  );
  assert.deepEqual(first, second, `${observer} can tell the two runs apart`);
  return true;
}

export function staticGuarantee({ loaded, text, looser }) {
  if (!loaded || looser === text) return false;
  assert.deepEqual(loadText(looser).diagnostics, []);
  return true;
}

/** The less precise program follows each step of the precise one, and stays less precise. */
export function dynamicGuarantee({ loaded, text, looser, stores, inputs, labels, schedule }, monitor) {
  const side = schedule % 2;
  if (!loaded || looser === text || stores[side] instanceof Halt) return false;
  const { loaded: other } = loadText(looser);
  const precise = single(loaded, stores[side], monitor);
  const loose = single(other, storeOf(other, inputs[side], labels), monitor);
  const refines = (a, b) => within(loaded.order, a.interval, b.interval) && (b.label === "?" || a.label === b.label);
  assert.equal(loose.halt, undefined, "only the less precise program stops");
  for (let next; (next = precise.step());) {
    const echo = loose.step();
    assert.equal(echo?.rule, next.rule, "only the less precise program stops");
    assert.ok(sameOutput(next.output, echo.output));
    assert.ok(refines(precise.thread.frame.pc, loose.thread.frame.pc));
    for (const [name, value] of precise.store) {
      assert.ok(value.raw === loose.store.get(name).raw && refines(value, loose.store.get(name)));
    }
  }
  return true;
}

export function staticProgramsNeverStop({ shape, text, runs }) {
  if (shape !== "static") return false;
  assert.ok(!text.includes("?"));
  for (const { halt } of runs) assert.notEqual(halt?.status, "abort");
  return true;
}

export const THEOREMS = {
  "translation preserves typing": translationPreservesTyping,
  "paired execution is sound": pairedSoundness,
  "paired execution is complete": pairedCompleteness,
  "each step preserves typing": preservation,
  "noninterference holds": noninterference,
  "the static gradual guarantee holds": staticGuarantee,
  "the dynamic gradual guarantee holds": dynamicGuarantee,
  "a program with only static labels never stops": staticProgramsNeverStop,
};

const samePc = (a, b) => a.label === b.label && sameInterval(a.interval, b.interval);

const sameValue = (a, b) => Object.is(a.raw, b.raw) && samePc(a, b);

const sameOutput = (a, b) => (a && b ? a.channel === b.channel && sameValue(a.value, b.value) : a === b);

const sameStore = (a, b) => a.size === b.size && [...a].every(([name, value]) => sameValue(value, b.get(name)));

/** Both machines run one translated program, so a command's kind and place identify it. */
const sameCommand = (a, b) => a.type === b.type && a.at === b.at && (a.type !== "Decided" || sameValue(a.test, b.test));

const sameThread = (a, b) => sameCommand(a.command, b.command) && sameFrames(a.frame, b.frame);

function sameFrames(a, b) {
  if (a.kind !== b.kind || a.depth !== b.depth || !samePc(a.pc, b.pc)) return false;
  if (a.kind === "root") return true;
  const alike =
    a.kind === "sequence" ? sameCommand(a.next, b.next) : a.count === b.count && a.branch.at === b.branch.at;
  return alike && sameFrames(a.outer, b.outer);
}

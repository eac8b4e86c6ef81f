// The generator, the reference and the shrinker, with no compiler.

import test from "ava";
import { generate } from "./programs.js";
import { fateOf, LEAK, noninterference, plainRuns } from "./properties.js";
import { referenceFor } from "./reference.js";
import { scenesOf } from "./scenes.js";
import { programsFrom, reduce, search } from "./search.js";

const SETTINGS = { seed: 2021, numRuns: 100 };

async function runText(text) {
  const program = { ...generate(1), text, calls: [] };
  const { events, ending } = await referenceFor(program)(scenesOf(program)[0]);
  return { printed: events.flatMap(({ text }) => /^log (.*)/.exec(text)?.[1] ?? []).join(" "), code: ending?.code };
}

test.serial("microtasks come first, then host results in order, then timers", async (t) => {
  const run = await runText(`const { log } = console, before = Date.now();
    setTimeout(() => log(Date.now() - before), 8.9);
    setTimeout(log, 1, 6);
    setTimeout(log, -1, 7);
    host.vault(2).then(log).then(() => host.get(5)).then(log);
    host.get(3).then(log).then(() => log(4));
    queueMicrotask(() => log(1));`);
  t.deepEqual(run, { printed: "1 2 3 4 5 6 7 8", code: undefined });
});

test.serial("a run ends at a rejection that outlasts the microtasks, and at a wait that cannot end", async (t) => {
  const handledAfter = (wait) => runText(`const p = Promise.reject(1); await ${wait}; await p.catch(console.log);`);
  t.deepEqual(await handledAfter("null"), { printed: "1", code: undefined });
  t.deepEqual(await handledAfter("host.save(0)"), { printed: "", code: "uncaught" });
  t.like(await runText("queueMicrotask(() => null.n);"), { code: "uncaught" });
  t.like(await runText("await new Promise(() => {});"), { code: "stalled" });
  t.like(await runText("setInterval(() => {});"), { code: "too long" });
});

test.serial("most programs run to the end as plain JavaScript", async (t) => {
  let finished = 0;
  for (const program of programsFrom(SETTINGS)) {
    const scenes = scenesOf(program);
    const runs = await plainRuns(program, scenes);
    if (runs && fateOf(scenes, runs) === "ran to the end") finished++;
  }
  t.true(finished > SETTINGS.numRuns * 0.8, `${finished} did`);
});

test.serial("with no monitor, a leak is found and shrinks to a few lines", async (t) => {
  async function check(program) {
    const scenes = scenesOf(program);
    const runs = await plainRuns(program, scenes);
    if (runs) noninterference(program, scenes, runs);
  }
  const { program, violation } = await reduce(check, (await search(check, SETTINGS).next()).value);
  t.is(violation.property, LEAK);
  t.true(program.text.split("\n").length <= 20, program.text);
});

// Each row of the table of built-ins, held against the engine. ROWS, a pattern, picks some by name.

import { inspect } from "node:util";
import test from "ava";
import { builtinsNamed } from "../../runtime/realm.ts";
import { runMonitored } from "../support/builtins/monitored.js";
import { observe, runPlain, setupOf } from "../support/builtins/observations.js";
import { keyOf, links, rows } from "../support/builtins/rows.js";
import { caseOf, edited, formsOf, markedData, takesData, variationsOf } from "../support/builtins/variations.js";
import { mayWait } from "../support/time.js";

/** Varying all the samples and their further forms takes too long for every run. `ROWS=.` does. */
const oneIn = (stride) => (_, index) => process.env.ROWS || index % stride === 0;

const offered = rows.filter(({ exists, title }) => exists && new RegExp(process.env.ROWS ?? "").test(title));
const describe = (testCase) => `${setupOf(testCase)} ${testCase.call}`.trim();
const samplesOf = (list) => [...new Set(list.flatMap(({ samples }) => samples))];

/** `flatMap` for an action that waits. Runs share one clock, so they take turns. */
async function gather(list, action) {
  const found = [];
  for (const item of list) found.push(await action(item));
  return found.flat();
}

/** Samples that wait cost far more, so without `ROWS` only a row's first is varied. */
const variedOf = ({ samples }) =>
  samples.filter((sample, index) => process.env.ROWS || index === 0 || !mayWait(sample));

/** Members that share a row and a sample, as `Math.sin` and `Math.cos` do, are varied once unless `ROWS` names them. */
function distinct(list) {
  const seen = new Map(list.map(({ member }) => [member, new Set()]));
  return list.filter(({ member, name, samples }) => {
    const pattern = samples.join().replaceAll(name || /\w+(Array|Error)/g, "$");
    return !seen.get(member).has(pattern) && seen.get(member).add(pattern);
  });
}

/** Other type errors are the engine's own, which no handler sees. */
const THROWS_TYPE_ERROR = /reduce|stringify|BigInt\(/;

/** Of probes that differ only in a later index, or in `typeof`, one is enough. */
const oneOfEach = (probes) => [
  ...new Map(probes.map((probe) => [probe.replace(/typeof |"[1-9]"/g, ""), probe])).values(),
];

/** The first of these edits that makes a difference, with the probes that show it. */
async function telling(base, before, edits) {
  for (const edit of edits) {
    const run = await runPlain(edited(base, [edit]), true);
    if (!run || (run.error instanceof TypeError && !THROWS_TYPE_ERROR.test(base.call))) continue;
    const after = observe(run);
    const probes = [...before.keys()].filter(
      (probe) => after.has(probe) && !Object.is(before.get(probe), after.get(probe)),
    );
    if (probes.length > 0) return [{ edit, after, probes: oneOfEach(probes), guarded: run.threw }];
  }
  return [];
}

/** A sample's variations, in as few cases as can be. The first case also shows what the sample gives unvaried. */
async function casesOf(sample, isSample) {
  const base = caseOf(sample);
  const run = await runPlain(base, false);
  if (run?.threw !== false) return [];
  const before = observe(run);
  const found = await gather(variationsOf(base), (edits) => telling(base, before, edits));
  const alone = found.filter(({ edit }) => edit.alone);
  const together = (guarded) => found.filter((one) => !one.edit.alone && one.guarded === guarded);
  const values = oneOfEach([...before.keys()].filter((probe) => /^(\[\.\.\.)*(result|calls)/.test(probe)));
  return [together(false), together(true), ...alone.map((one) => [one])].flatMap((variations, index) => {
    const unvaried = index === 0 && isSample ? values : [];
    const probes = [...new Set([...unvaried, ...variations.flatMap((one) => one.probes)])];
    if (probes.length === 0) return [];
    const guarded = variations.some((one) => one.guarded);
    return [
      {
        ...edited(
          base,
          variations.map(({ edit }) => edit),
        ),
        base,
        before,
        variations,
        probes,
        guarded,
        isSample,
      },
    ];
  });
}

/** How a monitored run departs from the plain one, or from the label that all its probes should have. */
function faultsOf(probes, plain, outcome, label) {
  if (outcome instanceof Error) return [outcome.message];
  return probes.flatMap((probe, index) => {
    const actual = outcome[index];
    if (Object.is(actual.value, plain.get(probe)) && actual.label === label) return [];
    return [`${probe} is ${actual.label} ${inspect(actual.value)}, not ${label} ${inspect(plain.get(probe))}`];
  });
}

test.serial("every row has a sample, and every sample runs", async (t) => {
  t.deepEqual(
    rows.filter(({ samples }) => samples.length === 0).map(({ title }) => title),
    [],
  );
  t.deepEqual(
    await gather(samplesOf(offered), async (sample) =>
      (await runPlain(caseOf(sample), false))?.threw === false ? [] : sample,
    ),
    [],
  );
});

test.serial("prototypes and constructors lead where the engine's do", (t) => {
  const astray = links.filter(({ owner, name, member }) => {
    const found = builtinsNamed(owner)[0][keyOf(name)];
    const family = /^TypedArray/.test(member.name) && name === "prototype" ? Object.getPrototypeOf(found) : found;
    return !builtinsNamed(member.name).includes(family);
  });
  t.deepEqual(
    astray.map(({ title }) => title),
    [],
  );
});

test.serial("a row gives every kind of value that the engine gives", async (t) => {
  // These tests put a function of their own in place of `Math.random`, which the self-check notices.
  const cases = await gather(samplesOf(offered.filter(({ name }) => name !== "random")), async (sample) => {
    const base = caseOf(sample);
    const probes = [...observe(await runPlain(base, false)).keys()].filter((probe) => !/\b(threw|error)\b/.test(probe));
    return { ...base, probes: oneOfEach(probes) };
  });
  const missed = [];
  const miss = (testCase, message) => missed.push(`${describe(testCase)}: ${message}`);
  const check = async (testCase, run) => {
    const outcome = await run(testCase.probes, () => []);
    if (outcome instanceof Error) miss(testCase, outcome.message);
  };
  await runMonitored(cases, check, miss, { selfCheck: true });
  t.deepEqual(missed, []);
});

test.serial(
  "results are plain JavaScript's: public with nothing secret, and secret wherever a secret changes them",
  async (t) => {
    const forms = distinct(offered)
      .flatMap(({ typical }) => typical.flatMap((sample, index) => formsOf(sample, index === 0)))
      .filter(oneIn(29));
    const cases = [
      ...(await gather(
        new Set((process.env.ROWS ? offered : distinct(offered)).filter(oneIn(3)).flatMap(variedOf)),
        (sample) => casesOf(sample, true),
      )),
      ...(await gather(forms, (form) => casesOf(form, false))),
    ];
    const faults = [];
    const counts = { compared: 0, ended: 0, refused: 0 };
    const report = (testCase, found) => faults.push(...found.map((fault) => `${describe(testCase)}: ${fault}`));
    const check = async (testCase, run) => {
      const { base, before, secrets } = testCase;
      report(
        base,
        faultsOf(testCase.probes, before, await run(testCase.probes, () => secrets.map(() => false)), "public"),
      );
      for (const [secret, { edit, after, probes, guarded }] of testCase.variations.entries()) {
        const given = (h) => (labelled) => secrets.map((_, other) => other === secret && labelled(h, "secret"));
        const outcomes = [await run(probes, given(false)), await run(probes, given(true))];
        // An error that the row does not list ends the instance, which tells no more than any stop.
        if (guarded && outcomes[1] instanceof Error) {
          counts.ended++;
          continue;
        }
        counts.compared++;
        report(
          edited(base, [edit]),
          [before, after].flatMap((plain, h) => faultsOf(probes, plain, outcomes[h], "secret")),
        );
      }
    };
    await runMonitored(cases, check, (testCase, message) =>
      testCase.isSample ? report(testCase, [message]) : counts.refused++,
    );
    t.log(`${offered.length} of ${rows.length} rows; pairs of runs: ${inspect(counts)}`);
    t.deepEqual(faults, []);
    // Refusing and ending are safe, but test nothing.
    t.true(counts.refused + counts.ended < counts.compared / 10);
  },
);

test.serial("a secret that the host marks inside an argument is followed too", async (t) => {
  const bases = samplesOf(offered).map(caseOf).filter(takesData).filter(oneIn(2));
  const cases = await gather(bases, async (base) => {
    const before = observe(await runPlain(base, false));
    const inData = variationsOf(base).filter(([{ part }]) => part < base.objects.length);
    const variations = (await gather(inData, (edits) => telling(base, before, edits))).filter(
      ({ guarded }) => !guarded,
    );
    const names = base.objects.map((_, index) => `given${index}`);
    const probes = [...new Set(variations.flatMap((one) => one.probes))];
    return probes.length > 0 ? [{ ...base, objects: names, secrets: names, base, before, variations, probes }] : [];
  });
  const faults = [];
  const check = async ({ base, before, variations }, run) => {
    for (const { edit, after, probes } of variations) {
      const found = await gather([before, after].entries(), async ([h, plain]) =>
        faultsOf(probes, plain, await run(probes, markedData(base, edit, h)), "secret"),
      );
      faults.push(...found.map((fault) => `${describe(edited(base, [edit]))}: ${fault}`));
    }
  };
  let refused = 0;
  await runMonitored(cases, check, () => refused++);
  t.log(`${cases.length} samples, ${refused} refused`);
  t.deepEqual(faults, []);
  t.true(refused <= cases.length / 10);
});

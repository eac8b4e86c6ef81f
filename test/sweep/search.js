// Turns cells into programs, judges them, and keeps a small example of each kind of finding.

import { types } from "node:util";
import { Dice } from "../properties/javascript/sketches.js";
import { ROWS } from "./calls.js";
import { CELLS } from "./cells.js";
import { COMPOSITION } from "./compositions.js";
import { Draft } from "./draft.js";
import { explore } from "./explore.js";
import { watchHost } from "./host.js";
import { judge } from "./judge.js";
import { Realm } from "./realm.js";
import { sharedLoader } from "./runtime.js";
import { WORLDS } from "./secrets.js";
import { finishes } from "./watchdog.js";

/** `drafts` is how many are tried for one in which the secret shows, and the rest are per cent. */
const SWEEP = { outputs: 4, sightings: 8, drafts: 4, keptThrowing: 10, selfChecked: 90, optimised: 50 };
const RANDOM = { outputs: 1, sightings: 0, drafts: 2, keptThrowing: 3, selfChecked: 30, optimised: 50 };

/** What a draft is worth: it only throws, it runs, or its secret makes a difference. */
const [MISUSE, RUNS, TELLS] = [0, 1, 2];
/** Per cent of the programs with a handler, in which a secret may decide an engine error that is caught. */
const CATCHES_SECRETS = 30;
const MAX_PARTS = 6;
const DECLARES_TYPE_ERRORS = /reduce|stringify|BigInt\b/;
/** So often a program runs on the part of the runtime that the compiler picked for it. */
const OWN_RUNTIME_EVERY = 40;
const loadShared = await sharedLoader();
const CELLS_PER_REALM = 50;
/** A watchdog for each program would cost a thread each, so one covers a stretch of them. */
const STRETCH_MS = 400;

const globals = ROWS.map(({ title }) => globalThis[title.split(".")[0]]).filter((global) => global !== performance);
const restoreHost = watchHost([...globals, ...loadShared.provides]);

/** Runs a draft plainly, and gives it its outputs and its `worth`. Nothing if its operands cannot even be made. */
function tryOut(draft, part, plan, realm) {
  const written = draft.write(part);
  const ends = WORLDS.map(realm.load(written));
  if (!ends.every(Boolean)) return undefined;
  const { text, unhandled, subjects } = written;
  const { outputs, tells } = explore(written, ends, plan, draft.dice, realm);
  const [thrown, calls] = ["thrown", "calls"].map((name) => ends.map((end) => end[subjects.indexOf(name)]));
  // A misuse that the secret decides must end the run, so it is worth trying, though it shows little else.
  const isAlike = thrown.every(isTypeError) && thrown[0].message === thrown[1].message;
  const mayEnd = thrown.some(isTypeError) && !DECLARES_TYPE_ERRORS.test(text);
  const worth = mayEnd ? (isAlike && !calls.some(Boolean) ? MISUSE : RUNS) : tells ? TELLS : RUNS;
  const isHandled = thrown.some((value) => value !== undefined) || draft.dice.chance(35);
  return { text: isHandled ? text : unhandled, outputs, worth };
}

/** The best of a few drafts for a cell. Nothing if they are all misuses, but for a share of those. */
function programFor({ build, favourite }, plan, realm, dice) {
  let best, chosen;
  for (let left = plan.drafts; left > 0 && best?.worth !== TELLS; left--) {
    const draft = new Draft(dice);
    build(draft);
    const tried = tryOut(draft, undefined, plan, realm);
    if (tried && !(best?.worth >= tried.worth)) [best, chosen] = [tried, draft];
  }
  if (!best || (best.worth === MISUSE && !dice.chance(plan.keptThrowing))) return undefined;
  // Better still is a secret that shows through the operand that the cell is about.
  const parts = best.worth > MISUSE && dice.chance(80) ? chosen.partsOf(favourite) : [];
  for (let left = MAX_PARTS; left > 0 && parts.length > 0; left--) {
    const tried = tryOut(chosen, parts.splice(dice.below(parts.length), 1)[0], plan, realm);
    if (tried?.worth === TELLS) [best, left] = [tried, 0];
  }
  const options = { selfCheck: dice.chance(plan.selfChecked), optimize: dice.chance(plan.optimised) };
  if (best.text.includes("catch") && dice.chance(CATCHES_SECRETS)) options.policy = { catches: true };
  return { ...best, options };
}

const isTypeError = (value) =>
  types.isNativeError(value) && Object.getPrototypeOf(value).constructor?.name === "TypeError";

/** Judges one program by itself, so that a change to the host can be laid at its door. */
export async function findingIn(program, compile, load) {
  let finding;
  await finishes(
    (function* () {
      ({ finding } = yield* judge(program, compile, load));
    })(),
  );
  const changed = restoreHost();
  return changed ? { kind: "changed the host", detail: `It changed ${changed}.` } : finding;
}

/** Gives counts, and the findings as `{ kind, title, detail, program }`. `jobs` yields pairs of a cell and a seed. */
async function survey(jobs, plan, compile, wanted = Infinity) {
  const programs = { compiled: 0 };
  const others = {
    "drafts that only throw, not compiled": 0,
    "too long": 0,
    "programs in which the secret shows": 0,
    "outputs stopped": 0,
  };
  const findings = [];
  let realm;
  let done = false;
  for (let count = 0; !done;) {
    const stretch = [];
    const end = performance.now() + STRETCH_MS;
    const fill = function* () {
      while (performance.now() < end) {
        const { value: [cell, seed] = [] } = jobs.next();
        if ((done = !cell || programs.compiled + stretch.length === wanted)) return;
        if (count++ % CELLS_PER_REALM === 0) {
          realm?.close();
          realm = new Realm();
        }
        const program = programFor(cell, plan, realm, new Dice({ seed, choices: Infinity }));
        if (program)
          stretch.push({
            title: cell.title,
            ...(yield* judge(program, compile, count % OWN_RUNTIME_EVERY ? plan.load : undefined)),
          });
        else others["drafts that only throw, not compiled"]++;
      }
    };
    if (!(await finishes(fill()))) others["too long"]++;
    const changed = restoreHost();
    for (const { title, program, fate, stops = 0, finding: first } of stretch) {
      const finding = changed ? await findingIn(program, compile, plan.load) : first;
      programs.compiled++;
      programs[fate] = (programs[fate] ?? 0) + 1;
      others["outputs stopped"] += stops;
      if (program.worth >= TELLS) others["programs in which the secret shows"]++;
      if (finding) findings.push({ ...finding, title, program });
    }
  }
  realm?.close();
  return { tables: { Programs: programs, Besides: others }, findings };
}

/** Dice whose seeds differ by their own step would roll the same numbers, one turn apart. */
const seedOf = (seed, index) => new Dice({ seed: Math.imul(seed, 0x2c1b3c6d) ^ index, choices: 1 }).below(2 ** 32);

/** Sweeps the cells whose titles, operands or ways match `rows`, or of those the `part`th of every `parts`. */
export function sweep(compile, { seed, rows = "", part = 0, parts = 1, load = loadShared }) {
  const pattern = new RegExp(rows);
  const jobs = CELLS.map((cell, index) => [cell, seedOf(seed, index)])
    .filter(([{ title, favourite = "", way = "" }]) => [title, favourite, way].some((text) => pattern.test(text)))
    .filter((_, index) => seedOf(seed + 1, index) % parts === part);
  return survey(jobs.values(), { ...SWEEP, load }, compile);
}

/** Judges `numRuns` random programs. */
export function fuzz(compile, { seed, numRuns, load = loadShared }) {
  let index = 0;
  const jobs = { next: () => ({ value: [COMPOSITION, seedOf(seed, index++)] }) };
  return survey(jobs, { ...RANDOM, load }, compile, numRuns);
}

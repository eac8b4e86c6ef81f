// Random programs from the sweep's parts: a few steps that share operands and results, under decisions, loops and
// handlers.

import { lines } from "../properties/javascript/forms/expressions.js";
import { ROWS } from "./calls.js";
import { OPERANDS } from "./operands.js";
import { AS_METHOD, EXACT_WAYS, fill, KEYED_OPERATIONS, OPERATIONS, READS, WAYS } from "./ways.js";

/** `$S` is the step, and `$v` an earlier operand or result. */
const CONTROLS = lines(`
  if ($v) $S
  if (!$v?.length) $S
  if (typeof $v !== "object") $S
  for (let i = 0; i < 2; i++) $S
  for (const item of [$v, 0]) { if (!item) break; $S }
  for (const name in $v) { $S break; }
  try { $S } catch (error) { seen = error; }
  try { if ($v) throw $v; $S } catch {}
  try { $S } finally { calls++; }
  (() => { if ($v) return; $S })();
  [0, 1].forEach(() => { $S });
`);

/** Rows that share a rule count as one, or dates and mathematics would fill most programs. */
const BY_RULE = [...new Set(ROWS.map(({ rule }) => rule))].map((rule) => ROWS.filter((row) => row.rule === rule));

function addStep(draft) {
  const { dice, operands, results } = draft;
  const earlier = () => (results.length > 0 && dice.chance(60) ? results.at(-1) : dice.pick(operands)?.name);
  const any = () => (results.length > 0 && dice.chance(85) && earlier()) || dice.pick(OPERANDS);
  const wrap = (step) =>
    dice.chance(25) ? fill(dice.pick(CONTROLS), (letter) => (letter === "S" ? step : (earlier() ?? "h"))) : step;
  const subject = any();
  if (dice.chance(35)) {
    const form = dice.pick(dice.chance(50) ? KEYED_OPERATIONS : OPERATIONS);
    return draft.operate(form, dice.chance(75) ? { o: subject } : { o: dice.pick(OPERANDS), a: subject }, wrap);
  }
  const row = dice.pick(dice.pick(BY_RULE));
  const given = [];
  if (results.length > 0 || dice.chance(60)) given[dice.below(3)] = subject;
  draft.call(
    row,
    dice.pick(row.isFunction ? (dice.chance(50) ? [AS_METHOD, ...EXACT_WAYS] : WAYS) : READS),
    given,
    wrap,
  );
}

/** A cell, as the sweep has them, that fixes nothing. */
export const COMPOSITION = {
  title: "a composition",
  build(draft) {
    for (let left = draft.dice.pick([1, 1, 1, 2, 2, 3]); left > 0; left--) addStep(draft);
  },
};

// The sweep's grid. A cell fixes two or three coordinates, and chance fills in the rest.

import { ROWS } from "./calls.js";
import { KEYS, OPERANDS } from "./operands.js";
import { AS_METHOD, EXACT_WAYS, KEYED_OPERATIONS, OPERATIONS, READS, WAYS } from "./ways.js";

const MAX_PLACES = 4;
/** Reads and writes meet every key on every operand. The other keyed operations take turns. */
const FULLY_KEYED = 2;

const placed = (place, operand) => Object.assign([], { [place]: operand });

/** Every row in every way: mostly with its typical operands. */
function* rowsByWays() {
  for (const row of ROWS) {
    for (const way of [...(row.isFunction ? WAYS : []), ...(row.isMember ? READS : [])]) {
      const build = (draft) => {
        const { dice } = draft;
        draft.call(row, way, dice.chance(70) ? [] : placed(dice.below(3), dice.pick(OPERANDS)));
      };
      yield { title: row.title, build, way };
    }
  }
}

/** Every rule with every operand at every place, one surplus argument among them. Its rows take turns. */
function* rowsByOperands() {
  const groups = new Map();
  for (const row of ROWS) groups.set(row.rule, [...(groups.get(row.rule) ?? []), row]);
  for (const rows of groups.values()) {
    const most = Math.max(...rows.flatMap(({ calls }) => calls.map(({ args }) => args.length)));
    const places = rows[0].isFunction ? Math.min(most + 2, MAX_PLACES) : 1;
    for (const [turn, operand] of OPERANDS.entries()) {
      for (let i = 0; i < places; i++) {
        const row = rows[(i * OPERANDS.length + turn) % rows.length];
        // A row is mostly called as its sample calls it.
        const usual = Array(i === 0 ? 0 : EXACT_WAYS.length).fill(row.isConstructed ? "new $f($A)" : AS_METHOD);
        const ways = row.isFunction ? [...usual, ...EXACT_WAYS] : READS;
        for (const choices of row.isFunction && row.isMember && i === 0 ? [ways, [AS_METHOD]] : [ways]) {
          const build = (draft) => draft.call(row, draft.dice.pick(choices), placed(i, operand));
          yield { title: row.title, build, favourite: operand };
        }
      }
    }
  }
}

function* operations() {
  const cell = (form, given) => ({ title: form, build: (draft) => draft.operate(form, given), favourite: given.o });
  const others = KEYED_OPERATIONS.slice(FULLY_KEYED);
  for (const [turn, o] of OPERANDS.entries()) {
    for (const form of OPERATIONS) yield cell(form, { o });
    for (const [i, k] of KEYS.entries()) {
      for (const form of [...KEYED_OPERATIONS.slice(0, FULLY_KEYED), others[(i + turn) % others.length]])
        yield cell(form, { o, k });
    }
  }
}

/** A cell has a `title`, `build`s a draft, and may name the operand or the way that it is about. */
export const CELLS = [...rowsByWays(), ...rowsByOperands(), ...operations()];

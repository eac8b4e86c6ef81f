// The cost of the boundary: starting an instance, and calling an export, with the copying that both involve.

import { deepStrictEqual } from "node:assert";
import { compile } from "penstock/compiler";
import { inChild } from "../support/child.js";
import { build, loadModule } from "../support/modes.js";
import { figure } from "../support/table.js";
import { bestTimes } from "../support/timing.js";

const PROGRAM = `import { input } from "penstock";
const rate = input("rate");
export function fee(amount) {
  return amount * rate;
}
export function total(lines) {
  let sum = 0;
  for (const line of lines) sum += line.price * line.count;
  return { sum, fee: sum * rate };
}
`;
const PUBLIC = { params: ["public"], returns: "public" };
const POLICIES = { proved: { inputs: { rate: "public" }, exports: { fee: PUBLIC, total: PUBLIC } }, monitored: {} };
const LINES = Array.from({ length: 100 }, (_, id) => ({ id, price: 5, count: 2 }));

/** Runs in a child: microseconds for each operation. */
export async function measure({ kind, quick }) {
  const { code, checks } = build(compile, PROGRAM, { policy: POLICIES[kind] });
  if ((checks === 0) !== (kind === "proved")) throw new Error(`the ${kind} program has ${checks} checks`);
  const { start } = await loadModule(code);
  const fresh = () => start({ inputs: { rate: 2 } });
  const app = fresh();
  deepStrictEqual([app.fee(21), app.total(LINES)], [42, { sum: 1000, fee: 2000 }]);

  const operations = [
    ["Start an instance", 2000, fresh],
    ["Call an export with a number", 20_000, () => app.fee(21)],
    ["Call an export with 100 records", 100, () => app.total(LINES)],
  ];
  return operations.map(([name, count, operation]) => {
    const batch = () => {
      for (let i = 0; i < count; i++) operation();
    };
    return [name, (1000 * bestTimes({ batch }, () => (quick ? 2 : 20)).batch) / count];
  });
}

export async function run({ quick }) {
  const proved = await inChild(import.meta.url, "measure", { kind: "proved", quick });
  const monitored = await inChild(import.meta.url, "measure", { kind: "monitored", quick });
  const rows = proved.map(([name, time], index) => [name, figure(time), figure(monitored[index][1])]);
  return { table: [["Operation", "Proved, µs", "Monitored, µs"], ...rows] };
}

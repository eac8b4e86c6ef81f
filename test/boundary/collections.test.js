// Outside data may be an array, a record, a Map or a Set. What it might have been must cause no stop, and what it is
// must keep its labels.

import { inspect } from "node:util";
import test from "ava";
import { compile } from "../../src/compile.ts";
import { observe } from "../support/cases.js";
import { load } from "../support/load.js";

const RECORDS = { "*": { name: "public", pay: "secret" } };
const PAIRS = { "*": ["public", "secret"] };
const SECRETS = { "*": "secret" };

const FIELDS = Array.from({ length: 50 }, (_, index) => `field${index}`);
const READS = FIELDS.map((field) => `row.${field}`).join();
const wideRecord = (pay) => ({ pay, ...Object.fromEntries(FIELDS.map((field) => [field, 1])) });

/** The policy's labels, the data for a secret, a function of it that is public, and one that is not. */
const CASES = {
  "the rest of each record": [
    RECORDS,
    (pay) => [{ name: "a", pay }],
    "(rows) => { for (const { pay, ...rest } of rows) return rest; }",
    "(rows) => { for (const { name, ...rest } of rows) return rest; }",
  ],
  "a masked copy of each record": [
    RECORDS,
    (pay) => [{ name: "a", pay }],
    "(rows) => { for (const row of rows) return { ...row, pay: 0 }; }",
    "(rows) => { for (const row of rows) return { ...row, name: 0 }; }",
  ],
  "the index of a record": [
    RECORDS,
    (pay) => [{ name: "a", pay }],
    "(rows) => { const all = [...rows.keys()]; rows.forEach((row, index) => all.push(index)); return all; }",
    "(rows) => [...rows.entries()]",
  ],
  "a column of rows": [
    PAIRS,
    (pay) => [["a", pay]],
    "(rows) => { for (const [name] of rows) return [name, rows[0][0]]; }",
    "(rows) => { for (const [, pay] of rows) return pay; }",
  ],
  "the keys of a Map of records": [
    RECORDS,
    (pay) => new Map([["a", { name: "a", pay }]]),
    "(map) => { for (const [key, { name }] of map) return [key, name]; }",
    "(map) => { for (const pair of map) return { ...pair, pay: 0 }; }",
  ],
  "a Map that has records for keys": [
    RECORDS,
    (pay) => new Map([[{ name: "a", pay }, null]]),
    "(map) => { for (const [key] of map) return key.name; }",
    "(map) => { for (const [key] of map) return key.pay; }",
  ],
  "a Set of records": [
    RECORDS,
    (pay) => new Set([{ name: "a", pay }]),
    "(set) => [...set].map(({ name }) => name)",
    "(set) => { let found; set.forEach((_, again) => (found = again.pay)); return found; }",
  ],
  "a Map in a Map": [
    { "*": RECORDS },
    (pay) => new Map([["a", new Map([["b", { name: "a", pay }]])]]),
    '(map) => map.get("a").get("b").name',
    '(map) => { for (const [, row] of map.get("a")) return row.pay; }',
  ],
  "a Map of secrets": [SECRETS, (pay) => new Map([["a", pay]]), "(map) => typeof map", "([pair]) => pair[1]"],
  "lists in records in lists": [
    { "*": { staff: { "*": { skills: "public", pay: "secret" } } } },
    (pay) => [{ staff: [{ skills: ["a"], pay }] }],
    "(teams) => { for (const { staff } of teams) for (const one of staff) for (const skill of one.skills) return skill; }",
    "(teams) => { for (const { staff } of teams) for (const one of staff) return one; }",
  ],
  "a dictionary of dictionaries": [
    { "*": RECORDS },
    (pay) => ({ north: { ada: { name: "a", pay } } }),
    "(teams) => { for (const team in teams) for (const one in teams[team]) { const { pay, ...rest } = teams[team][one]; return rest; } }",
    "(teams) => Object.values(teams).map((team) => Object.values(team))",
  ],
  "records that are also turned into JSON": [
    { "*": { staff: { "*": { pay: "secret", "*": "public" } } } },
    (pay) => [{ staff: [{ id: 1, name: "a", role: "b", pay }] }],
    "(teams) => { const all = []; teams.forEach(({ staff }) => staff.forEach(({ id, name, role }, i) => all.push([i, id, name, role]))); return all; }",
    "(teams) => JSON.stringify(teams)",
  ],
  "sorted rows": [
    PAIRS,
    (pay) => [
      ["b", pay],
      ["a", pay],
    ],
    "(rows) => { const byName = (a, b) => (a[0] < b[0] ? -1 : 1); return rows.toSorted(byName).map((row) => row[0]); }",
    "(rows) => { const byPay = (a, b) => a[1] - b[1]; return rows.toSorted(byPay).map((row) => row[0]); }",
  ],
  "a wide record that is also walked": [
    { pay: "secret", "*": "?" },
    wideRecord,
    `(row) => [${READS}, Object.values({ text: JSON.stringify(row) }).length]`,
    "(row) => JSON.stringify(row)",
  ],
  "a wide record": [{ pay: "secret", "*": "?" }, wideRecord, `(row) => [${READS}]`, `(row) => [${READS}, row.pay]`],
};

for (const [title, [labels, dataFor, secure, leaky]] of Object.entries(CASES)) {
  test(`${title}, labelled by the policy or by the host`, (t) => {
    const source = `import { input, output } from "penstock";
      output("public", (${secure})(input("data")));
      output("public", (${leaky})(input("data")));`;
    const expected = [["public", new Function(`return ${secure}`)()(dataFor(1))]];
    for (const policy of [{ inputs: { data: labels } }, {}]) {
      const { code, diagnostics } = compile(source, { target: "script", policy });
      t.truthy(code, inspect(diagnostics));
      const { start, labelled } = load(code);
      const data = dataFor(policy.inputs ? 1 : labelled(1, "secret"));
      const { status, outputs } = observe((onOutput) => start({ inputs: { data }, onOutput }));
      t.deepEqual({ status, outputs }, { status: "abort", outputs: expected });
    }
  });
}

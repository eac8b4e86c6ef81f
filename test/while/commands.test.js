import { once } from "node:events";
import { text } from "node:stream/consumers";
import test from "ava";
import { Comparison } from "../../src/cli/reference/comparison.ts";
import { LAUNCHER, penstock, ROOT, scratch, start } from "../support/cli.js";

const onFixture = (command, name, ...flags) =>
  penstock([command, `fixtures/paper/${name}.while`, ...flags], { cwd: ROOT });

test("trace --json gives the outcome with the steps", async (t) => {
  const { status, stdout } = await onFixture("trace", "listing-4", "--input", "x=false", "--json");
  const report = JSON.parse(stdout);
  t.is(status, 3);
  t.like(report, {
    status: "abort",
    monitor: "gradual",
    error: { code: "M-Cast-Err", line: 10, column: 1 },
    omitted: 0,
  });
  t.regex(report.program, /^if\^\{y\} x then/m);
  t.like(report.steps[4], { rule: "M-If-Refine", changes: [{ variable: "y", after: { low: "H", high: "⊤" } }] });
  t.like(report.steps[5], { rule: "M-If", test: false });
  t.like(report.final[2], { variable: "z", state: { value: false, low: "H", high: "⊤" } });
});

test("a long run shows only its first and last steps", async (t) => {
  const cwd = scratch(t, { "loop.while": "var n : int^H\nwhile n < 30000 do { n := n + 1; output(H, n) }" });
  const runs = [
    ["trace", "n=0"],
    ["pair", "n=0,1"],
  ].map(([command, input]) => penstock([command, "loop.while", "--input", input], { cwd }));
  for (const { status, stdout } of await Promise.all(runs)) {
    t.is(status, 0);
    t.true(stdout.split("\n").length < 300);
    t.regex(stdout, /… \d{6} more steps[^]*-Pop.* ×\d{5}[^]*\[H\] 29999\n {2}\[H\] 30000\n/);
  }
});

test("an endless run says that it is still going, and ends quietly when its reader has gone", async (t) => {
  const cwd = scratch(t, { "ENDLESS.WHILE": "while true do skip" });
  const child = start(process.execPath, [LAUNCHER, "trace", "ENDLESS.WHILE"], { cwd });
  const ending = Promise.all([text(child.stderr), once(child, "close")]);
  for await (const chunk of child.stdout) if (String(chunk).includes("still running")) break;
  t.deepEqual(await ending, ["", [0, null]]);
});

test("two sides' outputs are compared in whatever order they come", (t) => {
  const same = (events) => {
    const comparison = new Comparison();
    for (const [side, label, value] of events.split(" ")) comparison.add(Number(side), { label, value });
    return comparison.same;
  };
  for (const events of ["1La 2La 2Lb 1Lb", "1La 1Lb 2La 1Lc 2Lb 2Lc"]) t.true(same(events), events);
  for (const events of ["1La", "1La 2La 2La", "1La 2Ha", "1La 2Lb 1Lc 2Lc"]) t.false(same(events), events);
});

test("run takes ⊥ and ⊤ as trace does, and says when an input names no variable", async (t) => {
  const cwd = scratch(t, { "p.while": "var n : int = 0; output(L, 1); output(H, n); output(L, n)" });
  const flags = "--input N=1 --input n=2 --label n=⊤ --observer ⊥".split(" ");
  const { status, stdout, stderr } = await penstock(["run", "p.while", ...flags], { cwd });
  t.deepEqual([status, stdout], [3, "[L] 1\n"]);
  t.regex(stderr, /^penstock: --input N names no variable of p\.while, and is not used\.\np\.while:1:46: /);
});

test("pair says when the observer may read what differs", async (t) => {
  const { status, stdout } = await onFixture(
    "pair",
    "listing-5",
    "--input",
    "x=true,false",
    "--observer",
    "H",
    "--json",
  );
  t.is(status, 0);
  t.like(JSON.parse(stdout), {
    indistinguishable: false,
    exposed: ["x"],
    sides: [{ observed: [{ label: "H", value: false }] }, { observed: [{ label: "H", value: true }] }],
  });
});

test("a rejection, a mistake in the flags and a program's own error each have their status", async (t) => {
  const cwd = scratch(t, { "p.while": "var n : int\noutput(L, 1 / n)", "leak.while": "output(L, 1^H)" });
  const cases = [
    ["trace leak.while", 1, /leak\.while:1:1: .*Rule Out fails/],
    ["trace p.while", 2, /p\.while:1:1: .*no input supplies one/],
    ["trace p.while --input n=true --input m=1", 2, /`m` names no variable[^]*must be an integer/],
    ["trace p.js", 2, /not a \.while program/],
    ["pair p.while --input n=1,2,3", 2, /two with a comma between/],
    ["pair p.while --input n=1 --observer M", 2, /no label `M`/],
    ["pair p.while --input n=1,0 --label n=L", 4, /p\.while:2:11 .*Division by zero/],
  ];
  await Promise.all(
    cases.map(async ([line, status, pattern]) => {
      const result = await penstock(line.split(" "), { cwd });
      t.is(result.status, status, line);
      t.regex(result.stdout + result.stderr, pattern);
    }),
  );
});

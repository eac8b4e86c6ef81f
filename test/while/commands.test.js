import test from "ava";
import { penstock, ROOT, scratch } from "../support/cli.js";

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

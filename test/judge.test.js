// The judge of case fixtures, against hand-written stand-ins for compiled programs.

import test from "ava";
import { optionsFor } from "./support/cases.js";
import { judge } from "./support/judge.js";

const verdict = (kind, body, start) =>
  judge({ kind, body }, { code: "a stand-in" }, () => ({ start, labelled: (value) => value }));

const LATE = `setTimeout(() => host.get(1).then((n) => output("public", n + 1)), 60_000); await null;`;

test("both sides are awaited, to the last timer and host call", async (t) => {
  const printing = (extra) => async (options) => options.onOutput("public", (await options.host.get(1)) + extra);
  t.is(await verdict("secure", LATE, printing(1)), undefined);
  t.regex(await verdict("secure", LATE, printing(2)), /^printed/);
});

test("a stop may come as a rejection", async (t) => {
  const stop = () => Promise.reject({ name: "FlowError" });
  t.is(await verdict("leak", 'output("public", await host.vault(pin));', stop), undefined);
});

test("a case fails by itself if it never ends, or a timer throws", async (t) => {
  t.regex(await verdict("secure", "await new Promise(() => {});"), /itself fails.*never ends/);
  t.regex(await verdict("secure", 'setTimeout(() => { throw new Error("late"); });'), /itself fails.*late/);
});

test("a first line adds to the policy", (t) => {
  const body = '// policy: {"catches": true, "host": {"get": {"pure": true}}}\nhost.get(1);';
  const { policy } = optionsFor({ body }, { policy: { inputs: { h: "secret" } } });
  t.like(policy, { inputs: { h: "secret" }, catches: true, host: { get: { pure: true }, vault: { async: true } } });
});

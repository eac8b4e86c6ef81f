// Each named rule of the paper on a program that needs it, and each typing premise on a term that breaks it.

import test from "ava";
import { bottomPc } from "../../src/reference/control.ts";
import { EvidenceTyping } from "../../src/reference/evidence-typing.ts";
import { pairWhile, traceWhile } from "../../src/reference/index.ts";
import { mergeStores } from "../../src/reference/pair.ts";
import { PairedTyping } from "../../src/reference/paired/typing.ts";
import { loadText, paired, storeOf } from "../support/while/reference.js";

const DECLARATIONS = `lattice L < M < H
  var h : bool^H = true; var m : bool^M = true; var l : bool^L = true
  var u : bool = true; var capped : bool^? [L, M] = true; var hidden : bool^? [H, H] = true
`;

const interval = ([low, high]) => ({ low, high });

test("each typing rule of the source language rejects, and ? satisfies it", (t) => {
  const cases = {
    "u := m :: bool^L": "Cast",
    "l := m": "Assign",
    "l := true^M": "Assign",
    "l := l && m": "Assign",
    "l := !m": "Assign",
    "output(L, m)": "Out",
    "if m then l := true": "Assign",
    "if m then skip else output(L, true)": "Out",
    "while m do if l then l := false": "Assign",
  };
  for (const [command, rule] of Object.entries(cases)) {
    t.regex(loadText(DECLARATIONS + command).diagnostics[0].message, new RegExp(`^Rule ${rule} fails`), command);
    t.deepEqual(loadText(DECLARATIONS + command.replace(/\bm\b/, "u").replace("^M", "^?")).diagnostics, [], command);
  }
  // ? absorbs every label but the top.
  t.truthy(loadText(`${DECLARATIONS}l := u && m`).loaded);
  t.falsy(loadText(`${DECLARATIONS}l := u && h`).loaded);
});

test("translation inserts the paper's evidence and write sets", (t) => {
  const cases = {
    "l := u": "l := ([L, L], [L, L])^L u",
    "u := m": "u := ([M, M], [M, H])^? m",
    "u := false^?": "u := ([L, H], [L, H])^? ([L, H] false)^?",
    "output(M, 1 + 2^M)": "output(M, ([M, M], [M, M])^M (([L, L] 1)^L + ([M, M] 2)^M))",
    "output(H, u :: bool^M)": "output(H, ([M, M], [H, H])^H ([L, M], [M, M])^M u)",
    "if l then u := u else while l do h := h": "if^{u, h} l then {",
    "while l do { output(L, l); if l then m := m }": "while^{m} l do {",
  };
  for (const [command, expected] of Object.entries(cases)) {
    t.is(traceWhile(DECLARATIONS + command).execution.program.split("\n")[0], expected);
  }
});

const rulesOf = ({ execution }) =>
  Array.from(execution.steps(), ({ rule, side }) => rule + (side ? `(${side})` : "")).join(" ");

test("each rule of the monitor applies", (t) => {
  const cases = [
    ["u := m; output(M, u)", "M-Assign M-Skip M-Out"],
    ["while l do l := false", "M-While M-If-Refine M-If M-Assign M-Skip M-While M-If-Refine M-If M-Pop"],
    ["l := hidden", "M-Cast-Err"],
    ["capped := h", "M-Assign-Err2"],
    ["if !h then capped := true", "M-If-Refine-Err"],
    ["if hidden then { output(M, true); skip }", "M-If-Refine M-If M-Out-Err"],
    ["if hidden then if l then output(M, true)", "M-If-Refine M-If M-If-Refine M-If M-Out-Err"],
    // With write sets, the branch stops first.
    ["if hidden then l := true", "M-If-Refine M-If M-Assign-Err", "naive"],
  ];
  for (const [command, rules, monitor] of cases) t.is(rulesOf(traceWhile(DECLARATIONS + command, { monitor })), rules);
});

/** The rule at which a run stops, or else what `u` ends as. */
function ending(command, monitor) {
  const steps = [...traceWhile(DECLARATIONS + command, { monitor }).execution.steps()];
  const { rule, stop } = steps.at(-1);
  if (stop) return rule;
  const { low, partial } = steps.flatMap(({ changes }) => changes).findLast(({ variable }) => variable === "u").after;
  return partial ? `${low}*` : low;
}

test("the rival monitors take the pc, spread a mark and stop as described", (t) => {
  const cases = [
    ["naive", "if m then u := true", "M"],
    ["preemptive", "u := m; if u then u := h", "H"],
    ["preemptive", "u := m; if h then u := h", "Preemptive-Err"],
    ["nsu", "u := h; if m then u := true", "M"],
    ["nsu", "u := m; if h then u := true", "NSU-Err"],
    ["permissive", "u := m; if h then u := true", "M*"],
    ["permissive", "if m then l := false; u := true && !l", "L*"],
    ["permissive", "if m then u := false; u := m", "M"],
    ["permissive", "if m then u := false; output(M, u)", "Permissive-Err"],
    ["permissive", "if m then u := false; output(H, u)", "L*"],
    ["hybrid", "if m then skip else u := h", "M"],
    ["hybrid", "if m then output(L, true)", "M-Out-Err"],
  ];
  for (const [monitor, command, expected] of cases) t.is(ending(command, monitor), expected, `${monitor}: ${command}`);

  // Where the pc and the old label are incomparable, the mark's label is below both.
  const square = "lattice L < A < H, L < B < H; var a : bool^A = true; var b : bool^B = true; if a then b := false";
  const steps = [...traceWhile(square, { monitor: "permissive" }).execution.steps()];
  t.like(steps[2].changes[0].after, { low: "L", partial: true });
});

test("inside a pair, a write set is refined on one side only", (t) => {
  const text = `${DECLARATIONS}if m then if h then u := false`;
  const steps = [...pairWhile(text, { inputs: { m: [true, false] } }).execution.steps()];
  t.like(steps[2], { rule: "P-If-Refine", side: 1, changes: [{ after: [{ low: "H" }, { low: "M" }] }] });
  t.like(steps[3], { rule: "P-If", pc: { low: "H", label: "H" } });
});

test("M-If joins the condition with the pc outside it", (t) => {
  const pcUnder = (name) => [...traceWhile(`${DECLARATIONS}if m then if ${name} then skip`).execution.steps()][3].pc;
  t.deepEqual(pcUnder("u"), { low: "M", high: "H", label: "?", depth: 3 });
  t.deepEqual(pcUnder("l"), { low: "M", high: "M", label: "M", depth: 3 });
});

test("each rule of the paired execution applies", (t) => {
  const cases = {
    "u := h; output(H, u)": "P-Assign P-Skip P-Out",
    "if l then skip": "P-If-Refine P-If P-Pop",
    "if h then { if m then skip } else u := l":
      "P-If-Refine P-Lift-If P-If-Refine(1) P-If(1) P-Pop(1) P-Assign(2) P-Skip-Pair",
    "while h do h := false":
      "P-While P-If-Refine P-Lift-If P-Assign(1) P-Skip(1) P-While(1) P-If-Refine(1) P-If(1) P-Pop(1) P-Skip-Pair",
    "l := hidden": "P-Cast-Err",
    "capped := h": "P-Assign-Err2",
    "if h then capped := true": "P-If-Refine-Err",
    "if hidden then skip else output(M, true)": "P-If-Refine P-Lift-If P-Out-Err(2)",
  };
  const inputs = { h: [true, false], hidden: [true, false] };
  for (const [command, rules] of Object.entries(cases)) {
    t.is(rulesOf(pairWhile(DECLARATIONS + command, { inputs })), rules);
  }
});

test("each typing rule of the language with evidence refuses", (t) => {
  const { order, context, command: loop } = loadText(`${DECLARATIONS}while l do u := l`).loaded;
  const typing = new EvidenceTyping(order, context);
  const constant = (raw, bounds, label) => ({ type: "Constant", value: { raw, interval: interval(bounds), label } });
  const cast = (source, target, label) => ({
    type: "Cast",
    evidence: [source, target].map(interval),
    label,
    operand: { type: "Variable", name: "m" },
  });
  const one = constant(1, "LL", "L");
  const cases = [
    [constant(1, "LM", "L"), "G-Const"],
    [constant(1, "HL", "?"), "G-Const"],
    [{ type: "Variable", name: "absent" }, "G-Var"],
    [{ type: "Binary", operator: "+", left: one, right: constant(true, "LL", "L") }, "G-Bop"],
    [cast("MM", "MH", "H"), "G-Cast"],
    [cast("MM", "LL", "L"), "G-Cast"],
  ];
  for (const [term, rule] of cases) t.is(t.throws(() => typing.expression(term)).rule, rule);
  for (const changes of [{ writes: [] }, { writes: ["u", "l"] }, { test: one }]) {
    t.is(t.throws(() => typing.command({ ...loop, ...changes }, bottomPc(order))).rule, "G-While");
  }
  const output = (channel) => ({ type: "Output", channel, value: one });
  t.is(t.throws(() => typing.command(output("M"), bottomPc(order))).rule, "G-Out");
  t.is(t.throws(() => typing.command(output("L"), { interval: interval("LM"), label: "L" })).rule, "G-Out");
});

test("each typing rule for paired configurations and outputs refuses", (t) => {
  const { loaded } = loadText(`${DECLARATIONS}if h then u := false; l := false`);
  const typing = new PairedTyping(loaded.order, loaded.context, "M");
  const run = paired(loaded, mergeStores(storeOf(loaded, { h: true }), storeOf(loaded, { h: false })));
  const [decided, lifted] = [run.step().thread, run.step().thread];
  const { store } = run;
  typing.configuration(decided, store);
  typing.configuration(lifted, store);

  const value = (raw, bounds, label) => ({ raw, interval: interval(bounds), label });
  const storeWith = (name, held) => new Map(store).set(name, held);
  const commandWith = (thread, changes) => ({ ...thread, command: { ...thread.command, ...changes } });
  const [first, second] = lifted.command.sides;
  const sideWith = (changes) => commandWith(lifted, { sides: [{ ...first, ...changes }, second] });
  const lowAssignment = loaded.command.second;
  const cases = [
    ["T-S-Ind", decided, storeWith("l", value(true, "HH", "H"))],
    ["R-V-Pair", decided, storeWith("m", [value(true, "MM", "M"), value(false, "MM", "M")])],
    ["R-V-Pair", decided, storeWith("h", [value(true, "HH", "H"), value(1, "HH", "H")])],
    ["R-V-Pair", commandWith(lifted, { tests: [value(true, "MM", "M"), value(false, "MM", "M")] })],
    ["sf", lifted, storeWith("u", value(true, "MH", "?"))],
    ["R-C-If", commandWith(decided, { test: value(1, "LL", "L") })],
    ["R-C-Pair", sideWith({ frame: { ...first.frame, pc: bottomPc(loaded.order) } })],
    ["wf", sideWith({ command: lifted.command })],
    // Through R-End, and through R-C-Seq.
    ["G-Assign", sideWith({ command: lowAssignment })],
    ["G-Assign", { ...lifted, frame: { ...lifted.frame, next: { ...lowAssignment, name: "h" } } }],
  ];
  for (const [rule, thread, held = store] of cases) t.is(t.throws(() => typing.configuration(thread, held)).rule, rule);

  const sent = (bounds) => ({ channel: "M", value: value(1, bounds, "?") });
  typing.action({ output: sent("MM") });
  t.is(t.throws(() => typing.action({ output: sent("MH") })).rule, "T-A-Out");
  t.is(t.throws(() => typing.action({ output: sent("MM"), side: 1 })).rule, "T-A-OutI");
});

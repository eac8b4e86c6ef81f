import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { latticeOfChains } from "../../src/policy/lattice.ts";
import { bottomPc } from "../../src/reference/control.ts";
import { EvidenceTyping } from "../../src/reference/evidence-typing.ts";
import { pairWhile, traceWhile } from "../../src/reference/index.ts";
import { applyEvidence, refine, restrictLowerBound } from "../../src/reference/intervals.ts";
import { Order } from "../../src/reference/order.ts";
import { mergeStores } from "../../src/reference/pair.ts";
import { PairedTyping } from "../../src/reference/paired/typing.ts";
import { ROOT } from "../support/cli.js";
import { LATTICES } from "../support/while/lattices.js";
import { loadText, paired, single, storeOf } from "../support/while/reference.js";

const fixture = (name) => readFileSync(join(ROOT, "fixtures/paper", name), "utf8");

function trace(text, options) {
  const { execution, diagnostics } = traceWhile(text, options);
  if (!execution) return { status: "reject", outputs: [], ...diagnostics[0] };
  const steps = [...execution.steps()];
  const store = Object.fromEntries(execution.store.map(({ variable, state }) => [variable, state]));
  for (const { variable, after } of steps.flatMap(({ changes }) => changes)) store[variable] = after;
  const { stop, place } = steps.at(-1);
  const outputs = steps.flatMap(({ output }) => output ?? []);
  return { status: stop?.status ?? "done", ...(stop && place), outputs, store, steps };
}

for (const name of readdirSync(join(ROOT, "fixtures/paper")).filter((each) => each.endsWith(".while"))) {
  test(`${name} has the outcome that the paper gives`, (t) => {
    for (const { inputs, ...expected } of JSON.parse(fixture(`${name}.json`))) {
      const actual = trace(fixture(name), { inputs });
      t.like(actual, expected);
      t.deepEqual(actual.outputs, expected.outputs);
    }
  });
}

test("the worked execution takes the paper's steps", (t) => {
  const steps = (x) =>
    trace(fixture("worked-execution.while"), { inputs: { x } }).steps.map(({ rule, pc, changes }) =>
      [
        rule,
        pc.low,
        pc.depth,
        ...changes.map(({ variable, after }) => `${variable}=[${after.low},${after.high}]${after.value}`),
      ].join(" "),
    );
  const start = ["M-If-Refine L 1 y=[H,H]true", "M-If H 2"];
  const end = ["M-Pop L 1", "M-Skip L 1", "M-If-Refine-Err L 1"];
  t.deepEqual(steps(true), [...start, "M-Assign H 2 y=[H,H]false", ...end]);
  t.deepEqual(steps(false), [...start, ...end]);
});

/** One column of the paper's comparison: what happens at `if x`, its arm, `if y`, its arm, and the output. */
function column(name, monitor, x) {
  const cells = [[], [], [], [], []];
  const { steps } = trace(fixture(name), { monitor, inputs: { x } });
  for (const { rule, place, pc, changes, test: holds, output, stop } of steps) {
    // The arms meet again after the arm's row.
    const cell = cells[2 * (place.line - 5) + (place.column > 1 || rule === "M-Pop" ? 1 : 0)];
    if (rule === "M-If") cell.push(holds ? "taken" : "not taken");
    for (const { variable, before, after } of changes) {
      if (after.partial) cell.push(`${variable} ↑ P`);
      else if (after.low !== before.low) cell.push(`${variable} ↑ ${after.low}`);
    }
    if (output) cell.push(`output(${output.label}, ${output.value})`);
    if (stop) cell.push(pc.low === "H" ? "pc = H, abort" : "abort");
  }
  return cells.map((events) => events.join(", "));
}

test("the comparison of monitors, cell by cell", (t) => {
  const table = "comparison.while";
  for (const monitor of ["nsu", "permissive"]) {
    t.deepEqual(column(table, monitor, false), ["not taken", "", "taken", "", "output(L, false)"]);
  }
  t.deepEqual(column(table, "nsu", true), ["taken", "pc = H, abort", "", "", ""]);
  t.deepEqual(column(table, "permissive", true), ["taken", "y ↑ P", "abort", "", ""]);
  for (const x of [true, false]) {
    const [first, second] = x ? ["taken", "not taken"] : ["not taken", "taken"];
    t.deepEqual(column(table, "hybrid", x), [first, "y ↑ H", second, "z ↑ H", "abort"]);
    t.deepEqual(column(table, "gradual", x), [`y ↑ H, ${first}`, "", "abort", "", ""]);
    t.deepEqual(column("comparison-fixed.while", "gradual", x), ["abort", "", "", "", ""]);
  }
  t.regex(trace(fixture(table)).steps.at(-1).stop.message, /\[H, H\] cannot flow to z/);
  t.regex(trace(fixture("comparison-fixed.while")).steps.at(-1).stop.message, /\[H, H\] cannot flow to y/);
});

test("with an unknown label for z, the paper's monitor stops only at the output, as the hybrid one does", (t) => {
  const text = fixture("comparison.while").replace("z : bool^L", "z : bool^? [L, H]");
  for (const x of [true, false]) t.like(trace(text, { inputs: { x } }), { status: "abort", line: 7 });
});

test("the flow-sensitive monitors need no type system, and start from the lower bound", (t) => {
  for (const monitor of ["nsu", "permissive", "hybrid"]) {
    for (const x of [true, false]) {
      t.deepEqual(column("comparison-static.while", monitor, x), column("comparison.while", monitor, x));
    }
    const { outputs } = trace("var h : int^H = 1; h := 2; output(L, h)", { monitor });
    t.deepEqual(outputs, [{ label: "L", value: 2 }]);
    t.like(trace("var l : int^L = 1^H; output(H, l)", { monitor }), { status: "done", store: { l: { low: "H" } } });
  }
});

test("without write sets, Listing 4 copies its secret to the public channel", (t) => {
  for (const name of ["listing-4.while", "listing-4-static-z.while"]) {
    for (const x of [true, false]) {
      t.like(trace(fixture(name), { monitor: "naive", inputs: { x } }), {
        status: "done",
        outputs: [{ label: "L", value: x }],
      });
    }
  }
});

test("the preemptive check stops Listing 5, but not its more precise version", (t) => {
  const text = fixture("listing-5.while");
  const options = { monitor: "preemptive", inputs: { x: true } };
  t.like(trace(text, options), { status: "abort", line: 6, column: 11 });
  t.is(trace(text, { ...options, inputs: { x: false } }).status, "done");
  t.is(trace(text.replace("y : bool^?", "y : bool^H"), options).status, "done");
  t.like(trace(fixture("listing-4.while"), options), { status: "abort", line: 8 });
});

test("the interval operations give the paper's results", (t) => {
  const order = new Order([["L", "M", "H"]]);
  const of = ([low, high]) => ({ low, high });
  t.deepEqual(refine(order, of("LH"), of("HH")), [of("LH"), of("HH")]);
  t.deepEqual(refine(order, of("MH"), of("LM")), [of("MM"), of("MM")]);
  t.is(refine(order, of("HH"), of("LL")), undefined);
  t.is(applyEvidence(order, of("HH"), [of("LH"), of("LL")]), undefined);
  t.deepEqual(applyEvidence(order, of("LH"), [of("MH"), of("LH")]), of("MH"));
  t.deepEqual(restrictLowerBound(order, of("MH"), of("HH")), of("HH"));
  t.is(restrictLowerBound(order, of("LM"), of("HH")), undefined);
  t.deepEqual(
    ["L", "M", "H", "?"].map((label) => order.consistentJoin("?", label)),
    ["?", "?", "H", "?"],
  );
});

test("joins found from the order match the compiler's bits, and some lattices are not distributive", (t) => {
  const distributive = LATTICES.map(({ text, order }) => {
    const bits = latticeOfChains(text.split(", ").map((chain) => chain.split(" < ")));
    const pairs = order.labels.flatMap((a) => order.labels.map((b) => [a, b]));
    for (const [a, b] of pairs) t.is(bits.parse(order.join(a, b)), bits.parse(a) | bits.parse(b));
    return pairs.every(([a, b]) =>
      order.labels.every((c) => order.meet(a, order.join(b, c)) === order.join(order.meet(a, b), order.meet(a, c))),
    );
  });
  t.deepEqual(distributive, [true, true, true, true, false, false, false]);
  t.deepEqual(
    new Order([
      ["L", "A", "H"],
      ["L", "H"],
    ]).covers(),
    [
      ["L", "A"],
      ["A", "H"],
    ],
  );
});

test("the typing of the evidence language refuses a wrong translation", (t) => {
  const { order, context, command } = loadText("var h : bool^H; var l : bool^L; var u : bool; if h then u := l").loaded;
  const ruleBroken = (changes) =>
    t.throws(() => new EvidenceTyping(order, context).command({ ...command, ...changes }, bottomPc(order))).rule;
  const assign = command.consequent;
  const cast = (changes) => ({ consequent: { ...assign, value: { ...assign.value, ...changes } } });
  const low = { type: "Variable", name: "l" };
  t.is(ruleBroken({ writes: [] }), "G-If");
  t.is(ruleBroken({ consequent: { ...assign, value: low } }), "G-Assign");
  t.is(ruleBroken({ writes: ["l"], consequent: { ...assign, name: "l", value: low } }), "G-Assign");
  t.is(ruleBroken(cast({ operand: command.test })), "G-Cast");
  t.is(ruleBroken({ writes: [], consequent: { type: "Output", channel: "L", value: low } }), "G-Out");
});

test("without write sets, a paired execution loses its typing", (t) => {
  const { loaded } = loadText(fixture("worked-execution.while"));
  const store = mergeStores(storeOf(loaded, { x: true }), storeOf(loaded, { x: false }));
  const typing = new PairedTyping(loaded.order, loaded.context, "L");
  const pair = paired({ ...loaded, command: { ...loaded.command.first, writes: [] } }, store);
  const check = () => typing.configuration(pair.thread, pair.store);
  pair.step();
  t.is(t.throws(check).rule, "sf");
  pair.finish();
  t.is(t.throws(check).rule, "R-V-Pair");
});

test("a branch on a pair updates one side at a time", (t) => {
  const { execution } = pairWhile(fixture("paired-branch.while"), { inputs: { a: [true, false] }, observer: "L" });
  const steps = [...execution.steps()];
  const assignments = steps.filter(({ rule }) => rule === "P-Assign");
  t.deepEqual(
    assignments.map(({ side, changes }) => [side, ...changes[0].after.map(({ value }) => value)]),
    [
      [1, 1, 42],
      [2, 1, 2],
    ],
  );
  t.is(steps.at(-1).rule, "P-Skip-Pair");
  t.deepEqual(execution.exposed, []);
  t.deepEqual(steps[1].test, [true, false]);
});

test("a loop's pc stack grows as the rules say, in constant space", (t) => {
  const { loaded } = loadText("var n : int = 0; while n < 20000 do { if n > 5 then skip; n := n + 1 }");
  const machine = single(loaded, storeOf(loaded, {}));
  let deepest = 0;
  let frames = 0;
  while (machine.step()) {
    let length = 0;
    for (let { frame } = machine.thread; frame; frame = frame.outer) length++;
    frames = Math.max(frames, length);
    deepest = Math.max(deepest, machine.thread.frame.depth);
  }
  t.is(deepest, 20002);
  t.true(frames <= 5);
});

test("steps are lazy, repeatable and plain data", (t) => {
  const { execution } = traceWhile("var n : int = 0; while true do n := n + 1");
  const take = (steps) => Array.from({ length: 20 }, () => steps.next().value);
  const first = take(execution.steps());
  t.deepEqual(JSON.parse(JSON.stringify(first)), take(execution.steps()));
});

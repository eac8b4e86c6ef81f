// A slice of the fixtures on newer engines. `npm run test:engines` runs them all.

import test from "ava";
import { browserTests } from "../support/browser.js";
import { optionsFor, sourceOf } from "../support/cases.js";
import { execute } from "../support/cli.js";
import { callOn, ENGINES, judgeInPage } from "./engines.js";
import { compileAll, failuresOf, fixtures, sliceOf } from "./fixtures.js";
import { NO_NODE_24, NODE_24 } from "./node24.js";

/** Without Node 24 its tests are skipped, or fail if PENSTOCK_REQUIRE_ENGINES is 1. */
function testOn24(title, body) {
  if (NODE_24) test(title, body);
  else if (process.env.PENSTOCK_REQUIRE_ENGINES === "1") test(title, (t) => t.fail(NO_NODE_24));
  else test.skip(`${title} (skipped: ${NO_NODE_24})`, body);
}

const all = fixtures();
const slice = compileAll(sliceOf(all, 90, 1));

/** Each is judged wrongly unless the judge works on the other engine. */
const WRONG = compileAll([
  { kind: "secure", body: 'output("public", pin);' },
  { kind: "secure", body: 'output("public", pin - pin);' },
  { kind: "secure", body: 'output("public", new Map([[1, [0]]]));' },
  { kind: "leak", body: 'output("public", h);' },
]);
WRONG[2].code = WRONG[2].code.replace("[1, [0]]", "[1, [-0]]");
WRONG[3].code = WRONG[3].code.replace("if (label & ~bound) throw", "if (false) throw");

async function check(t, judgeOn) {
  const faults = await judgeOn([...WRONG, ...slice]);
  const verdicts = faults.splice(0, WRONG.length).map((fault) => /^\w*/.exec(fault)[0]);
  t.deepEqual(verdicts, ["the", "false", "printed", "leaks"]);
  t.deepEqual(failuresOf(slice, faults), []);
}

testOn24("compiled fixtures behave on Node 24", (t) => check(t, ENGINES.node24));

browserTests()("compiled fixtures behave in Chromium", (t, page) => check(t, (cases) => judgeInPage(page, cases)));

testOn24("a kind of typed array that the compiler does not know cannot enter", async (t) => {
  const [{ code }] = compileAll([{ body: "" }]);
  const input = `${code} Penstock.start({ inputs: { h: new Float16Array(1) } });`;
  t.regex((await execute(NODE_24, [], { input })).stderr, /ProgramError: input\("h"\) cannot enter.*Float16Array/);
});

/** The cases for which the compiler's result depends on the engine that runs it. */
async function unsteady(cases) {
  const jobs = cases.map((example) => [sourceOf(example), optionsFor(example, example.options)]);
  const file = new URL("compiling.js", import.meta.url);
  const [here, there] = await Promise.all(
    [process.execPath, NODE_24].map((executable) => callOn(executable, file, "compileEach", jobs)),
  );
  return cases.filter((_, id) => here[id] !== there[id]).map(({ name }) => name);
}

testOn24("the compiler gives the same text on Node 24", async (t) => {
  t.deepEqual(await unsteady(sliceOf(all, 30, 2)), []);
});

testOn24("the compiler's text does not depend on the members that a newer engine adds", async (t) => {
  const members = ["[1].values().toArray", "new Set().union", "Math.f16round", "Object.groupBy", 'input("data").union'];
  t.deepEqual(await unsteady(members.map((name) => ({ name, body: `output("public", typeof ${name});` }))), []);
});

import test from "ava";
import fc from "fast-check";
import { compile } from "../../src/compile.ts";
import { observe } from "../support/cases.js";
import { loadWarm } from "../support/load.js";
import { parameters } from "../support/parameters.js";
import { orderedPrograms } from "./order.js";

/** What a run prints, or nothing if it fails. */
function printed(run) {
  const { status, outputs } = observe((_, console) => run(console));
  return status === "done" ? outputs : undefined;
}

test("patterns and assignments evaluate their parts in JavaScript's order", (t) => {
  for (const [index, text] of fc.sample(orderedPrograms, parameters(150)).entries()) {
    const { start } = loadWarm(compile(text, { target: "script", optimize: index % 2 === 0 }).code);
    const expected = printed(new Function("console", `"use strict"; ${text}`));
    t.deepEqual(
      printed((console) => start({ console })),
      expected,
      text,
    );
  }
});

import test from "ava";
import { bundleCompiler } from "./bundle.js";
import { parameters } from "../../support/parameters.js";
import { survey } from "./search.js";

const compile = await bundleCompiler();

test("noninterference, the gradual guarantees, transparency and invisible optimisation hold of random programs", (t) => {
  const { tables, failure } = survey(compile, parameters(70));
  const [programs, runs] = Object.values(tables);
  if (failure) t.fail(failure);
  t.log(programs, runs);
  t.true(programs["ran to the end"] > programs.generated / 2, "most programs must run to the end");
  t.true(
    programs["had a less precise twin"] > programs.generated / 20,
    "the gradual guarantees must be put to the test",
  );
  t.true(runs.stopped > runs.made / 10, "the monitor must be put to the test");
});

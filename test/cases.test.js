import test from "ava";
import { fixtures } from "./engines/fixtures.js";
import { faultIn } from "./support/cases.js";

for (const example of fixtures())
  test.serial(example.name, async (t) => t.is(await faultIn(example, example.options), undefined));

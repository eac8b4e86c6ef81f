import test from "ava";
import { fixtures } from "./engines/fixtures.js";
import { faultIn } from "./support/cases.js";

for (const example of fixtures()) test(example.name, (t) => t.is(faultIn(example, example.options), undefined));

// Every fixture, optimised and in one other mode. `npm run test:engines` runs each in all the modes.

import test from "ava";
import { fixtures, MODES } from "./engines/fixtures.js";
import { faultIn } from "./support/cases.js";
import { parameters } from "./support/parameters.js";

const [, ...others] = Object.values(MODES);
const isChosen = ({ body, options }) =>
  options === MODES.optimised || options === others[(body.length + parameters().seed) % others.length];

for (const example of fixtures().filter(isChosen))
  test.serial(example.name, async (t) => t.is(await faultIn(example, example.options), undefined));

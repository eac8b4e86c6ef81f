import test from "ava";
import { HOLES, sourcesWith } from "./holes.js";

test("every hole can still be put back", (t) => {
  t.notThrows(() => sourcesWith(Object.keys(HOLES)));
});

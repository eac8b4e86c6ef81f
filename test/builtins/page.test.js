import { readFileSync } from "node:fs";
import test from "ava";
import { builtinsPage, PAGE } from "../../scripts/builtins-page.js";
import { knownRealm } from "../../runtime/realm.ts";
import { isGlobal, table } from "../../src/analysis/builtins/table.ts";

const globals = Object.keys(table).filter(isGlobal);

test("the manual's list of built-ins is current", (t) => {
  const page = readFileSync(PAGE, "utf8");
  t.is(page, builtinsPage(), "Run npm run docs:builtins.");
  t.deepEqual(
    globals.filter((name) => !page.includes(`\`${name}\``)),
    [],
  );
});

test("the guards know every global of the table", (t) => {
  t.deepEqual(
    globals.filter((name) => !knownRealm().objects.has(globalThis[name])),
    [],
  );
});

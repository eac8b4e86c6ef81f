import { readFileSync } from "node:fs";
import test from "ava";
import { builtinsPage, PAGE } from "../../scripts/builtins-page.js";
import "../../runtime/crypto.ts";
import { knownRealm, provided } from "../../runtime/realm.ts";
import { switchTasks, Tasks } from "../../runtime/tasks/jobs.ts";
import { openTasks } from "../../runtime/tasks/provided.ts";
import { GLOBALS } from "../../src/analysis/builtins/table.ts";

const globals = [...GLOBALS];

test("the manual's list of built-ins is current", (t) => {
  const page = readFileSync(PAGE, "utf8");
  t.is(page, builtinsPage(), "Run npm run docs:builtins.");
  t.deepEqual(
    globals.filter((name) => !page.includes(`\`${name}\``)),
    [],
  );
});

test("the guards know every global of the table", (t) => {
  switchTasks(new Tasks());
  openTasks();
  t.deepEqual(
    globals.filter((name) => name in globalThis && !knownRealm().objects.has(provided[name] ?? globalThis[name])),
    [],
  );
});

import test from "ava";
import { compile } from "../../src/compile.ts";

test("an engine error in a chain of calls is placed on its own line, optimised or not", async (t) => {
  const source = `import { input, output } from "penstock";
const names = [{ id: input("id") }]
  .filter((row) => row.id)
  .map((row) => row.owner.name)
  .sort();
output("public", names);`;
  for (const optimize of [true, false]) {
    const { code } = compile(source, { optimize });
    const { start } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
    t.like(
      t.throws(() => start({ inputs: { id: 1 } })),
      { code: "engine-error", line: 4, column: 3 },
    );
  }
});

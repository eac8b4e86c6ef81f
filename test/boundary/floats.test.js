// The bits of a NaN can show which tier of the engine made it. So a program that reads a float's bytes must always find
// the standard NaN there, however hot its code is.

import test from "ava";
import { compile } from "../../src/compile.ts";
import { load } from "../support/load.js";

const STANDARD = 0x7ff80000;

/** `zero` and `holey` are out of the engine's sight, and `odd` holds a NaN with a payload. */
const STORES = [
  "floats[0] = zero / zero",
  "floats[0] = -(zero / zero)",
  "floats[0] = Math.sqrt(zero - 1)",
  "floats[0] = odd[0]",
  "floats[0] = holey[1]",
  "let x = holey[1]; x++; floats.fill(x)",
  "floats.fill(Infinity * zero)",
  "floats.set([zero - 1].map(Math.log))",
  "for (const item of odd) floats[0] = item",
  "view.setFloat64(0, holey[1], true)",
  "view.setFloat64.call(view, 0, holey[1], true)",
];

for (const store of STORES) {
  test(store, (t) => {
    const { code } = compile(
      `import { input, output } from "penstock";
      const floats = new Float64Array(1), view = new DataView(floats.buffer), seen = new Set();
      const odd = new Float64Array(new Uint32Array([1, 0xfff80001]).buffer);
      function store(zero, holey) { ${store}; }
      for (let i = 0; i < 20000; i++) {
        store(input("zero"), [1.5, , 2.5]);
        seen.add(view.getUint32(4, true));
      }
      output("public", [...seen]);`,
      { target: "script" },
    );
    t.plan(1);
    load(code).start({ inputs: { zero: 0 }, onOutput: (_, seen) => t.deepEqual(seen, [STANDARD]) });
  });
}

test("a float array of the host's", (t) => {
  const { code } = compile(
    `import { input, output } from "penstock";
    input("floats").set([input("zero") / input("zero")]);
    output("public", new Uint32Array(input("floats").buffer)[1]);`,
    { target: "script" },
  );
  t.plan(1);
  load(code).start({ inputs: { zero: 0, floats: new Float64Array(1) }, onOutput: (_, bits) => t.is(bits, STANDARD) });
});

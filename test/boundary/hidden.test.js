// What crosses the boundary beside the values that a program can see.

import test from "ava";
import { compile } from "../../src/compile.ts";
import { load } from "../support/load.js";

const programOf = (body) =>
  load(compile(`import { input, output } from "penstock"; ${body}`, { target: "script" }).code);

const bitsOf = (numbers) => [...new BigUint64Array(Float64Array.from(numbers).buffer)];

test("every NaN reaches the host with the same bits", (t) => {
  const { start } = programOf(`
    const floats = new Float64Array(new BigUint64Array([0xfff8000000000123n]).buffer), [odd] = floats;
    output("public", { odd, floats, map: new Map([[1, odd]]) });
    console.log(odd, { odd }, floats);
    export const reply = () => odd;
  `);
  const seen = [];
  const { reply } = start({
    onOutput: (_, { odd, floats, map }) => seen.push(bitsOf([odd, map.get(1)]), bitsOf(floats)),
    console: { log: (odd, record, floats) => seen.push(bitsOf([odd, record.odd]), bitsOf(floats)) },
  });
  t.deepEqual([...seen.flat(), ...bitsOf([reply()])], bitsOf(Array(7).fill(NaN)));
});

test("a record's marked length decides which keys it has once it is reversed", (t) => {
  const { start, labelled } = programOf(`
    const record = input("record");
    [].reverse.call(record);
    output("public", Object.keys(record));
  `);
  t.throws(() => start({ inputs: { record: { 0: "a", length: labelled(2, "secret") } } }), { name: "FlowError" });
});

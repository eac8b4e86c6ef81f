import test from "ava";
import { compile } from "../../src/compile.ts";
import { load } from "../support/load.js";

const SOURCE = `
  const [greeters, tellers] = [[], []];
  export function visit(name, pin) {
    greeters.push(() => name);
    const digits = [1, 10].map((place) => Math.floor(pin / place) % 10);
    return name === "guest" ? digits.join() : greeters.map((greet) => greet()).join();
  }
  export function confide(pin) {
    const box = { pin };
    tellers.push(() => () => box.pin);
  }
  export const tell = () => tellers[0]()();`;

test("a closure that outlives a call keeps the labels of what it mentions, and no others", (t) => {
  for (const optimize of [true, false]) {
    const { start, labelled } = load(compile(SOURCE, { target: "script", optimize }).code);
    const app = start();
    t.deepEqual(app.visit("ada", labelled(1234, "secret")), "ada");
    t.deepEqual(app.visit("guest", 56), "6,5");
    app.confide(labelled(1234, "secret"));
    t.throws(() => app.tell(), { name: "FlowError" });
  }
});

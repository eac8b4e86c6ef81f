import { chooseParts, chooseRelease, chooseWorlds, LATTICES, policyOf } from "./inputs.js";
import { Dice } from "./sketches.js";
import { TICK, Writer } from "./writer.js";

export const IMPORTS = 'import { input, output, cast, declassify, host } from "penstock";\n';
const INPUTS = ["watch", "low", "h", "pin", "word", "user", "tags", "rows"];
const DATA = ["n", "r", "s", "o", "a", "t", "m", "z"];
const ANNOTATION = /«(.*?)\|(.*?)»/g;

/** The program that a sketch stands for, with its less precise twin, its policy, and all that the host does to it. */
export function realise({ body, setting }) {
  const dice = new Dice(setting);
  const lattice = dice.pick([LATTICES[0], ...LATTICES]);
  const style = {
    lattice,
    annotations: dice.pick([0, 0, 15, 40]),
    chains: dice.pick([60, 200, 10]),
    exports: dice.chance(30),
    crashes: dice.chance(6),
    release: chooseRelease(dice, lattice),
  };
  const parts = chooseParts(dice, lattice);
  const worlds = chooseWorlds(dice, style, parts);
  const writer = new Writer(style);
  const template = textOf(writer, writer.block(body, true), lattice, dice.chance(70));
  const returns = Object.fromEntries(
    writer.exports.map((name) => [name, dice.pick(["?", "?", "?", lattice.top, dice.pick(lattice.labels)])]),
  );
  const calls = Array.from({ length: writer.exports.length && 2 + dice.below(6) }, (_, index) => ({
    name: dice.chance(30) ? dice.pick(writer.exports) : writer.exports[index % writer.exports.length],
    secret: dice.chance(60),
    second: dice.below(3),
  }));
  const counted = template.replace(ANNOTATION, "$1");
  return {
    text: counted.replaceAll(TICK, ""),
    looser: template.replace(ANNOTATION, "$2").replaceAll(TICK, ""),
    counted,
    policy: policyOf(style, parts, returns),
    watches: [0, ...new Set(Array.from(template.matchAll(/watch & (\d+)/g), ([, bit]) => Number(bit)))],
    mayCrash: writer.mayCrash,
    release: style.release,
    cut: dice.chance(15) ? dice.below(100) : undefined,
    movable: writer.globals.map(({ text }) => text),
    ...{ lattice, parts, worlds, calls },
  };
}

function textOf(writer, body, { top }, showsState) {
  const state = writer.visible(...DATA).map(({ text }) => text);
  const inputs = INPUTS.filter((name) => new RegExp(`\\b${name}\\b`).test(body));
  return [
    IMPORTS + inputs.map((name) => `const ${name} = input("${name}");`).join(" "),
    ...writer.globals.map(({ text, value }) => `let ${text} = ${value};`),
    body,
    showsState && state.length > 0 ? `output("${top}", [${state.join(", ")}]);` : "",
  ].join("\n");
}

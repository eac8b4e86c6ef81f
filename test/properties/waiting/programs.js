// Random programs that wait, each with its policy and the calls that its host makes.

import { LATTICES } from "../javascript/inputs.js";
import { Dice } from "../javascript/sketches.js";
import { functionsOf, labelsOf } from "./host.js";
import { TOP_LEVEL, Writer } from "./writer.js";

export const IMPORTS = 'import { input, output, cast, host } from "penstock";\n';

/** An export that does nothing. It is called last, to learn whether a timer has ended the instance. */
export const PROBE = "probe";

/** Where the statements stand, and whether they may await there. */
const FRAMES = [
  [8, ["BODY", true]],
  [2, ["BODY", false]],
  [2, ["async function main() {\nBODY\n}\nmain();", true]],
  [1, ["async function main() {\nBODY\n}\nawait main();\n$observation", true]],
  [1, ["const main = async () => {\nBODY\n};\nconst run = () => main();\nrun().then(() => { $observation });", true]],
  [1, ["(async () => {\nBODY\n})().catch(() => { $write });\n$observation", true]],
];

const DATA = "const log = [], box = { n: 0 };";

export function generate(seed) {
  const dice = new Dice({ seed, choices: Infinity });
  const lattice = dice.pick(LATTICES.slice(0, 2));
  const style = {
    lattice,
    annotations: dice.pick([0, 0, 35]),
    chains: dice.pick([0, 25, 60, 100]),
    crashes: dice.chance(45),
    isReckless: dice.chance(12),
  };
  const writer = new Writer(dice, style);
  const { body, exports, calls, queues } = dice.chance(25) ? service(dice, writer, lattice) : script(dice, writer);
  const state = `[[...log], box.n, ${writer.targets.map(({ text }) => text).join(", ")}]`;
  const inputs = ["watch", "low", "h", "pin", "mid"].map((name) => `const ${name} = input("${name}");`);
  const text = [...inputs, DATA, ...writer.globals, body.replaceAll("STATE", state)].join("\n");
  const catches = dice.pick([undefined, true, lattice.labels.at(-2)]);
  const policy = {
    ...lattice.policy,
    ...(dice.chance(30) && { inputs: { watch: "public", low: "public", ...labelsOf(lattice) } }),
    ...(style.crashes && catches && { catches }),
    ...(exports && { exports }),
    host: Object.fromEntries(Object.entries(functionsOf(lattice)).map(([name, [entry]]) => [name, entry])),
  };
  const { watches, mayCrash } = writer;
  return { text, policy, lattice, calls, queues, watches, mayCrash, loosens: dice.pick(["tags", "casts", "both"]) };
}

function script(dice, writer) {
  const [frame, isAsync] = dice.weighted(FRAMES);
  const { text } = writer.sequence(1 + dice.below(5), { ...TOP_LEVEL, isAsync });
  const ending = dice.pick(["", '\noutput("secret", STATE);', '\nsetTimeout(() => output("secret", STATE), 500);']);
  return { body: writer.fill(frame, { ...TOP_LEVEL, names: [] }).replace("BODY", text + ending), calls: [] };
}

/** A host that `queues` makes all its calls at once, so none of the exports may be synchronous. */
function service(dice, writer, lattice) {
  const queues = dice.chance(40);
  const top = writer.sequence(dice.below(3), { ...TOP_LEVEL, isAsync: dice.chance(40) });
  const names = ["first", "second"].slice(dice.below(2));
  const functions = names.map((name) => {
    const isAsync = queues || dice.chance(70);
    const visible = [...top.scope.names, { kind: "variable", text: "given" }];
    const { text, scope } = writer.sequence(1 + dice.below(2), { names: visible, depth: 0, isAsync, inFunction: true });
    const result = writer.fill(dice.pick(["$variable", "$constant", "$promise", "STATE"]), scope);
    return `export ${isAsync ? "async " : ""}function ${name}(given) {\n${text}\nreturn ${result};\n}`;
  });
  const returns = () => (dice.chance(25) ? dice.pick(lattice.labels) : "secret");
  const exports = Object.fromEntries(names.map((name) => [name, { returns: returns() }]));
  return {
    body: [top.text, ...functions].join("\n"),
    exports: { ...exports, [PROBE]: { returns: "secret" } },
    calls: Array.from({ length: 2 + dice.below(3) }, () => ({ name: dice.pick(names), secret: dice.chance(50) })),
    queues,
  };
}

/** The whole module. */
export const sourceOf = ({ text, policy }) =>
  `${IMPORTS}${text}\n${policy.exports ? `export function ${PROBE}() {}\n` : ""}`;

/** The same program with fewer annotations. */
export function twinOf(program) {
  let { text } = program;
  if (program.loosens !== "casts") text = text.replace(/\/\*\* @label \w+ \*\//g, "");
  if (program.loosens !== "tags") text = text.replace(/, "(public|internal|secret)"\)/g, ', "?")');
  return { ...program, text };
}

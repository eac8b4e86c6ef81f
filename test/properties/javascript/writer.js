// Turns genes into the text of a program, by filling the holes of the forms in forms/.
//
// A lower-case letter is a type: n scalar, r read-only scalar, c boolean, s string, y key, o record, a array of
// scalars, t array of records, m Map, z Set, f function, k class, w instance, i iterable, e export, l loop label,
// b block label, u anything else. `%n1` is a fresh name of that type, and `$n` an expression of it. `<n1,o2>` after a
// hole puts those names in scope there. The other holes are in `#fill`.

import { CLOSABLE, EFFECTS, EXPRESSIONS, LEAVES, PLACES } from "./forms/expressions.js";
import * as Statements from "./forms/statements.js";
import { writeHotLoop, writeChain, writeSession } from "./chains.js";
import { Dice } from "./sketches.js";

const HOLE = /%([a-z]\d)|\$([A-Za-z])(?:<([\w,]+)>)?/g;
const BARE = /^(?:[\w.]+|"\w*")$/;
const CONTROL = new Set(["l", "b", "loop", "switch", "try", "function"]);
const MAX_DEPTH = 2;
const WATCH_BITS = 8;

/** Marks the start of a loop's or function's body. Only the plain run counts them, to see that the program ends. */
export const TICK = "/*tick*/";

const SECRET_BITS = ["h", "h", "pin > 1", 'word === "p"', "user.p > 0", "tags.length > 1", "rows[0].q > 0"];
const INPUT_SCALARS = ["pin", "low", "low", "user.q", "rows.length"];

export const parenthesised = (text) => (BARE.test(text) ? text : `(${text})`);

export class Writer {
  /** What is visible here, as `{ type, text }`, innermost last. */
  scope = [];
  globals = [];
  exports = [];
  watches = 0;
  mayCrash = false;
  dice;
  /** How much deeper an expression may nest. */
  depth = 0;
  #blocks = [];
  #names = 0;
  #setting;

  /** An annotation is written `«precise|looser»`, so that one text gives both programs. */
  constructor(setting) {
    this.#setting = setting;
  }

  block(genes, top = false) {
    const outer = [this.dice, this.depth, this.#blocks];
    const statements = genes.map((gene) => {
      if (gene.choices === 0) return this.block(gene.blocks.flat(), top);
      [this.dice, this.#blocks] = [new Dice(gene), [...gene.blocks]];
      this.depth = gene.depth < 2 ? gene.depth : 1 + this.dice.below(MAX_DEPTH);
      return this.#statement(top);
    });
    [this.dice, this.depth, this.#blocks] = outer;
    return statements.join("\n");
  }

  /** `given` holds fixed texts, or functions, for holes, and collects the form's fresh names. */
  expand(form, given = {}) {
    const name = (key) => (given[key] ??= this.#fresh(key[0]));
    return form.replace(HOLE, (_, key, hole, list) => {
      if (key) return name(key);
      if (hole in given) return typeof given[hole] === "function" ? given[hole]() : given[hole];
      if (hole === "V") return this.#variable(list);
      const entries = list?.split(",").map((key) => ({ type: key[0], text: name(key) })) ?? [];
      if (hole !== "D") return this.within(entries, () => this.#fill(hole));
      this.scope.push(...entries);
      return "";
    });
  }

  within(entries, write) {
    const outer = this.scope;
    this.scope = [...outer, ...entries];
    const text = write();
    this.scope = outer;
    return text;
  }

  /** Code that may land inside a function, and so must not jump out of it. */
  sealed(write, ...entries) {
    return this.within([], () => {
      this.scope = [...this.scope.filter(({ type }) => !CONTROL.has(type)), ...entries];
      return write();
    });
  }

  visible(...types) {
    return [...this.globals, ...this.scope].filter(({ type }) => types.includes(type));
  }

  /** A boolean that hangs on a secret, most often through the last implicit flow. */
  bit() {
    const bits = this.visible("c");
    return parenthesised(
      bits.length === 0 || this.dice.chance(15) ? this.dice.pick(SECRET_BITS) : this.dice.recent(bits).text,
    );
  }

  watchBit() {
    return `watch & ${1 << (this.watches++ % WATCH_BITS)}`;
  }

  watched(form, given) {
    return `if (${this.watchBit()}) ${this.expand(form, given)}`;
  }

  #statement(top) {
    const one = (forms) => () => this.expand(this.dice.pick(forms));
    const watch = () => this.watched(this.dice.pick(Statements.WATCHED));
    const andWatch = (forms) => () => one(forms)() + (this.dice.chance(40) ? `\n${watch()}` : "");
    const crash = () => ((this.mayCrash = true), this.expand(Statements.CRASH));
    const { chains, exports, crashes, release } = this.#setting;
    return this.dice.weighted([
      [20, andWatch(["$X"])],
      [top ? chains : chains / 2, () => writeChain(this)],
      [top ? chains / 5 : 2, () => writeHotLoop(this)],
      [16, one(Statements.DECLARATIONS)],
      [10, andWatch(Statements.FUNCTIONS)],
      [6, andWatch(Statements.CLASSES)],
      [18, andWatch(Statements.BRANCHES)],
      [14, andWatch(Statements.LOOPS)],
      [10, andWatch(Statements.HANDLERS)],
      [8, watch],
      [4, one(Statements.OUTPUTS)],
      [top && exports ? 50 : 0, one(Statements.EXPORTS)],
      [top && exports ? 50 : 0, () => writeSession(this)],
      [crashes ? 25 : 0, crash],
      [release ? 40 : 0, andWatch(Statements.IDLE_RELEASES)],
      [release?.idle === false ? 40 : 0, andWatch(Statements.RELEASES)],
    ])();
  }

  #fill(hole) {
    const { dice } = this;
    const { lattice, annotations, release } = this.#setting;
    const marker = (type) => this.scope.push({ type });
    const inFunction = (write) => this.sealed(write, { type: "function" });
    const next = () => (this.#blocks.length > 0 ? this.block(this.#blocks.shift()) : "");
    const loosened = (precise, looser) => `«${precise}|${dice.chance(30) ? precise : looser}»`;
    const label = () => (dice.chance(45) ? dice.pick(lattice.labels) : lattice.top);
    switch (hole) {
      case "B": // A block
        return next();
      case "L": // The body of a loop
        return (marker("loop"), TICK + next());
      case "S": // The body of a case
        return (marker("switch"), next());
      case "H": // A block with a handler
        return (marker("try"), next());
      case "P": // Part of the body of a function
        return inFunction(() => TICK + next());
      case "R": // The same, where a scalar must not be returned
        return this.sealed(() => TICK + next());
      case "G": // The body of a function
        return inFunction(() => `{ ${TICK}${next()} return ${this.#expression("n")}; }`);
      case "Y": // A tick alone
        return TICK;
      case "J": // A way out
        return this.expand(dice.pick(this.#jumps()));
      case "X": // An effect, as a statement
        return `${this.#fill("E")};`;
      case "E":
        return this.#nested(EFFECTS, 0);
      case "I": // An iterable that may need closing
        return this.#nested(CLOSABLE, 0);
      case "x": // A place for a scalar
        return this.depth > 0 ? this.#deeper(1, () => this.expand(dice.pick(PLACES))) : this.#variable("n");
      case "T": // Perhaps an annotation
        return dice.chance(annotations)
          ? loosened(`/** @label ${label()} */ `, dice.pick(["", "/** @label ? */ "]))
          : "";
      case "Q": // The label of a cast
        return annotations > 0 ? loosened(`"${label()}"`, '"?"') : '"?"';
      case "O": // A channel that some observer sees
        return `"${dice.chance(40) ? dice.pick(lattice.observers) : lattice.bottom}"`;
      case "N": // The label that a release goes to
        return `"${release.pair.to}"`;
      case "K": // Whether this output is watched
        return this.watchBit();
      case "U": // The channel that no observer sees
        return `"${lattice.top}"`;
      default:
        return this.#expression(hole);
    }
  }

  #jumps() {
    const has = (...types) => this.visible(...types).length > 0;
    const jumps = [
      ...(has("loop", "switch") ? ["break;"] : []),
      ...(has("loop") ? ["continue;"] : []),
      ...this.visible("l", "b").map(({ text }) => `break ${text};`),
      ...this.visible("l").map(({ text }) => `continue ${text};`),
      ...(has("function") ? ["return $n;", "return $n;"] : []),
      ...(has("try") || this.dice.chance(5) ? ["throw $n;", "throw new Error($s);"] : []),
    ];
    return jumps.length > 0 ? jumps : ["$X"];
  }

  #expression(type) {
    const { dice } = this;
    if (type === "c" && !dice.chance(55)) return this.bit();
    const isObject = !"ncsy".includes(type);
    if (this.depth > 0 && dice.chance(isObject ? 35 : 55)) return this.#nested(EXPRESSIONS[type], 1);
    if (type === "c") return `(${this.#expression("n")} > ${dice.below(2)})`;
    if (type === "y" || (!isObject && !dice.chance(70))) return dice.pick(LEAVES[type]);
    if (type === "n" && dice.chance(20)) return dice.pick(INPUT_SCALARS);
    if (type === "s" && dice.chance(20)) return "word";
    return type === "n" && this.visible("r").length > 0 && dice.chance(25)
      ? dice.recent(this.visible("r")).text
      : this.#variable(type);
  }

  #nested(forms, cost) {
    return parenthesised(this.#deeper(cost, () => this.expand(this.dice.pick(forms))));
  }

  #deeper(cost, write) {
    this.depth -= cost;
    const text = write();
    this.depth += cost;
    return text;
  }

  /** Where there is none yet, and now and then anyway, it declares one at the top of the program. */
  #variable(type) {
    const found = this.visible(type);
    if (found.length > 0 && !this.dice.chance(12))
      return (this.dice.chance(50) ? this.dice.pick(found) : found.at(-1)).text;
    const text = this.#fresh(type);
    this.globals.push({ type, text, value: this.dice.pick(LEAVES[type]) });
    return text;
  }

  #fresh(type) {
    const name = `${type}${++this.#names}`;
    if (type === "e") this.exports.push(name);
    return name;
  }
}

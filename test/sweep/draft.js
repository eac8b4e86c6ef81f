// A program without its outputs: operands, the steps that use them, and one secret. A second secret would often label
// the result by itself, and so hide a flow that is missed.

import { mayWait, PAUSE } from "../support/time.js";
import { ROWS } from "./calls.js";
import { DISGUISES, HISTORIES, isPrimitive, KEYS, OPERANDS, SHARED } from "./operands.js";
import { secretVariants } from "./secrets.js";
import { CHANGES, fill } from "./ways.js";

const MENTIONS = Object.keys(SHARED)
  .map((name) => [name, new RegExp(`\\b${name}\\b`)])
  .reverse();

const FUNCTIONS = ROWS.filter(({ isFunction }) => isFunction);

export class Draft {
  /** As `{ name, origin, text, other }`. */
  operands = [];
  /** The names of the steps' results. */
  results = [];
  #steps = [];

  constructor(dice) {
    this.dice = dice;
  }

  /** Gives the name of a new operand. Some have a history or a disguise, and some are mixed with another to blur the analysis. */
  operand(origin) {
    const { dice } = this;
    const text = dice.chance(15) ? fill(dice.pick(isPrimitive(origin) ? DISGUISES : HISTORIES), () => origin) : origin;
    const name = `v${this.operands.length}`;
    this.operands.push({ name, origin, text, other: dice.chance(6) && dice.pick(OPERANDS) });
    return name;
  }

  /**
   * Adds a step that uses a row in one way. `given` has texts for some places, where 0 is the receiver and the
   * arguments follow. The others are those of a typical call, with perhaps too few arguments or too many.
   */
  call(row, way, given, wrap) {
    const { dice } = this;
    const { callee, receiver, args } = dice.pick(row.calls);
    const wanted = args.length + dice.pick([0, 0, 0, 0, -1, -1, -2, 1]);
    const count = Math.max(wanted, given.length - 1);
    const names = [];
    const at = (place) =>
      (names[place] ??= this.#named(given[place] ?? [receiver, ...args][place] ?? dice.pick(OPERANDS)));
    const from = (first, last = count) =>
      Array.from({ length: Math.max(last - first + 1, 0) }, (_, i) => at(first + i)).join(", ");
    const holes = {
      f: () => (callee.startsWith(row.title) ? callee : `(${receiver})${row.access}`),
      g: () => `${holes.f()}.bind(${from(0, dice.chance(70) ? count : dice.below(count + 1))})`,
      F: () => dice.pick(FUNCTIONS).calls[0].callee,
      o: () => at(0),
      a: () => (count > 0 ? at(1) : "undefined"),
      b: () => (count > 1 ? at(2) : "0"),
      A: () => from(1),
      B: () => from(2),
      m: () => row.key,
      ".": () => row.access,
    };
    // A global is no member of anything. Nor can a way that changes its receiver have a built-in as one.
    const changesBuiltin = /\(\$o\S+ = /.test(way) && /^[A-Z]\w+$/.test(given[0] ?? receiver);
    const form = changesBuiltin || (!row.isMember && /\$[.m]/.test(way)) ? "$f($A)" : way;
    if (!row.isMember) holes.f = () => callee;
    this.#step(form, (letter) => holes[letter](), wrap);
  }

  /** Adds a step of the language's own. `given` has texts for some holes. */
  operate(form, given, wrap) {
    const { dice } = this;
    const names = {};
    const fresh = (letter) => {
      if (letter !== "k") return this.#named(given[letter] ?? dice.pick(dice.chance(60) ? ["box", "1"] : OPERANDS));
      const key = given.k ?? dice.pick(KEYS);
      // The compiler treats a key that is written in place differently.
      return dice.chance(50) ? `(${key})` : this.operand(key);
    };
    this.#step(form, (letter) => (names[letter] ??= fresh(letter)), wrap);
  }

  #named(text) {
    return /^[vr]\d+$/.test(text) ? text : this.operand(text);
  }

  #step(form, holes, wrap = (statement) => statement) {
    const text = fill(form, holes);
    const name = `r${this.results.length}`;
    this.results.push(name);
    this.#steps.push(wrap(`${name} = ${text};`));
  }

  /** Statements that let the work which the steps have left show in their results. */
  #waits() {
    const { dice } = this;
    const awaits = this.results.filter(() => dice.chance(70)).map((name) => `${name} = await ${name};`);
    return dice.chance(/set[TI]|queueMicrotask/.test(this.#steps.join()) ? 85 : 20) ? [...awaits, PAUSE] : awaits;
  }

  /** The ways to put a secret in a part of the operand that was given as `origin`. */
  partsOf(origin) {
    const operand = this.operands.find((candidate) => candidate.origin === origin);
    return operand ? secretVariants(operand.text).map((text) => ({ name: operand.name, text })) : [];
  }

  /**
   * The text, with and without a handler. Its secret is in `part`, or else in a new place each time. Gives the
   * variables worth looking at too, and which of them was given the secret.
   */
  write(part) {
    const { dice } = this;
    const operands = this.operands.map((operand) => ({ ...operand }));
    const steps = [...this.#steps];
    const holder = part ? operands.find(({ name }) => name === part.name) : dice.pick(operands);
    const variants = part ? [part.text] : holder ? secretVariants(holder.text) : [];
    const how = part
      ? "part"
      : dice.weighted([
          [variants.length > 0 ? 8 : 0, "part"],
          [holder ? 2 : 0, "choice"],
          [holder ? 3 : 0, "change"],
          [4, "pc"],
          [operands.some(({ text }) => /box|input/.test(text)) ? 4 : 0, "late"],
        ]);
    if (how === "part") holder.text = dice.pick(variants);
    if (how === "choice") holder.text = `h ? ${holder.text} : ${dice.pick(OPERANDS)}`;
    if (how === "change") steps.unshift(`if (h) ${fill(dice.pick(CHANGES), () => holder.name)};`);
    if (how === "pc") {
      const index = dice.below(steps.length);
      steps[index] = `if (h) ${steps[index]}`;
    }
    if (mayWait([...operands.map(({ text }) => text), ...steps].join())) steps.push(...this.#waits());
    const results = [...this.results, "thrown"];
    const handled = `try { ${steps.join(" ")} } catch (error) { thrown = error; }`;
    let text = [
      ...operands.map(({ name, text, other }) => `const ${name} = ${other ? `[${text}, ${other}].at(0)` : text};`),
      `let ${results.join(", ")};`,
      handled,
    ].join("\n");
    if (how === "late" && /\bbox\b/.test(text)) text += "\nbox.x = pin;";
    const subjects = [...results, ...operands.map(({ name }) => name)];
    for (const [name, mention] of MENTIONS) {
      if (!mention.test(text)) continue;
      text = `${SHARED[name]}\n${text}`;
      if (name !== "note") subjects.push(name);
    }
    return {
      text,
      unhandled: text.replace(handled, () => steps.join("\n")),
      subjects,
      holder: how === "pc" ? undefined : how === "late" ? "box" : holder.name,
    };
  }
}

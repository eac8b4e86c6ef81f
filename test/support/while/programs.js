// Random `.while` programs. fast-check draws a sketch, which is lists of small numbers, and `realise` reads each list
// as a series of choices. A list that has run out gives the simplest choice, so shrinking a sketch shrinks its program.
// Choosing with the types in view keeps most programs well typed, and every loop ends.

import fc from "fast-check";
import { LATTICES } from "./lattices.js";

/**
 * `mixed` is well typed; `static` is too, and has no `?`; `careless` ignores labels. `chain` starts with one-armed
 * branches that each test what the last one wrote: other programs almost never leak through an untaken branch.
 */
export const SHAPES = [
  "mixed",
  "mixed",
  "mixed",
  "mixed",
  "chain",
  "chain",
  "static",
  "static",
  "careless",
  "careless",
];

const choices = (maxLength) => fc.array(fc.nat(5039), { maxLength, size: "max" });

export function sketches(shapes = SHAPES) {
  return fc.noBias(
    fc.record({
      lattice: fc.nat(LATTICES.length - 1),
      shape: fc.constantFrom(...shapes),
      observer: fc.nat(839),
      variables: fc.array(choices(14), { maxLength: 5 }),
      chain: choices(12),
      commands: fc.array(choices(48), { maxLength: 6 }),
      loosening: fc.nat(),
      schedule: fc.nat(),
    }),
  );
}

/**
 * A program, the same with less precise annotations, an observer, and two sets of inputs that the observer cannot
 * tell apart.
 */
export function realise(sketch) {
  const { text: lattice, order } = LATTICES[sketch.lattice];
  const below = order.labels.slice(0, -1);
  // The bottom label is the observer half of the time.
  const observer = sketch.observer % 2 ? below[(sketch.observer >> 1) % below.length] : order.bottom;
  const writer = new Writer(order, sketch.shape, observer);
  writer.declareSecret(sketch.variables[0] ?? []);
  for (const list of sketch.variables.slice(1)) writer.declareAny(list);
  const chain = sketch.shape === "chain" ? writer.chain(sketch.chain) : { links: [], output: [] };
  const commands = sketch.commands.slice(0, sketch.shape === "chain" ? 2 : undefined);
  const body = [chain.links, commands.map((list) => [writer.topLevel(list), "\n"]), chain.output];
  const parts = [`lattice ${lattice}\n`, writer.declarations, body].flat(Infinity);

  let slot = 0;
  const loosen = (part) => ((sketch.loosening >> (slot++ % 31)) & 1 ? part.loose : part.precise);
  return {
    shape: sketch.shape,
    schedule: sketch.schedule,
    text: parts.map((part) => part.precise ?? part).join(""),
    looser: parts.map((part) => (part.loose ? loosen(part) : part)).join(""),
    observer,
    inputs: writer.inputs,
    labels: writer.labels,
  };
}

/** A piece of text that a less precise program may write differently. */
const annotation = (precise, loose = "^?") => ({ precise, loose });

const INTEGERS = [0, 1, 2, 3, 5, 7, 1, 2, 3, 4, 10, 100, 1, 2, 94906267, Number.MAX_SAFE_INTEGER];
const ARITHMETIC = ["+", "-", "*", "+", "-", "/", "%"];
const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="];

class Writer {
  declarations = [];
  inputs = [{}, {}];
  labels = {};
  #variables = [];
  #list = [];
  #position = 0;

  constructor(order, shape, observer) {
    Object.assign(this, { order, shape, observer });
  }

  /** The variable that makes the two runs differ. */
  declareSecret(list) {
    this.#use(list);
    const secret = this.#pick(this.order.labels.filter((label) => !this.order.flows(label, this.observer)));
    const way = this.shape === "static" ? "static" : this.#pick(["static", "interval", "literal", "input"]);
    const first = !this.#one(2);
    this.#declare("bool", way === "static" ? secret : "?", {
      interval: way === "interval" ? [secret, this.order.top] : undefined,
      initial: way === "literal" ? ["true", annotation(`^${secret}`)] : undefined,
      values: [first, !first],
      arrives: way === "input" ? secret : undefined,
    });
  }

  declareAny(list) {
    this.#use(list);
    const { order } = this;
    const base = this.#pick(["int", "bool"]);
    const label = this.#gradual(order.top);
    const low = label === "?" && this.#one(3) ? this.#pick(order.labels) : undefined;
    const interval = low && [low, this.#pick(order.labels.filter((high) => order.flows(low, high)))];
    const ceiling = this.#one(12) && this.shape !== "static" ? order.top : (interval?.[1] ?? label);
    const arrives = this.#one(5) ? this.#pick(this.#flowingTo(ceiling, true)) : undefined;
    const written = this.#one(3) ? this.#literal(base, label === "?" ? ceiling : label) : undefined;
    const floors = [label, low, arrives, written?.label].filter((each) => each && each !== "?");
    const secret = floors.some((floor) => !order.flows(floor, this.observer));
    const first = this.#raw(base, true);
    const values = [first, secret ? this.#raw(base, true) : first];
    const given = !written || arrives || this.#one(2);
    this.#declare(base, label, { interval, initial: written?.parts, values: given ? values : undefined, arrives });
  }

  chain(list) {
    this.#use(list);
    const links = [];
    let [{ name: last }] = this.#variables;
    for (let count = 2 + this.#choose(3); count > 0; count--) {
      const start = !this.#one(2);
      const { name } = this.#declare("bool", "?", { initial: [String(start)] });
      const test = this.#one(3) ? `!${last}` : last;
      const loops = this.#one(4);
      const head = loops ? `while ${test} && ${name} == ${start} do` : `if ${test} then`;
      links.push(`${head} ${name} := ${!start}\n`);
      last = name;
    }
    return { links, output: `output(${this.#one(3) ? this.order.top : this.observer}, ${last})\n` };
  }

  topLevel(list) {
    this.#use(list);
    return this.#command(this.order.bottom, 3);
  }

  #declare(base, label, { interval, initial, values, arrives }, listed = true) {
    const name = `${base[0]}${this.declarations.length}`;
    const { order } = this;
    const [low, high] = interval ?? (label === "?" ? [order.bottom, order.top] : [label, label]);
    const wider = this.#pick(["", ` [${low}, ${order.top}]`, ` [${order.bottom}, ${high}]`, ` [${low}, ${high}]`]);
    const type = annotation(`^${label}${interval ? ` [${low}, ${high}]` : ""}`, `^?${wider}`);
    this.declarations.push([`var ${name} : ${base}`, type, initial ? [" = ", initial] : [], "\n"]);
    if (values) for (const side of [0, 1]) this.inputs[side][name] = values[side];
    if (arrives) this.labels[name] = arrives;
    const variable = { name, base, label };
    if (listed) this.#variables.push(variable);
    return variable;
  }

  #command(pc, depth, kinds = ["output", "assign", "assign", "if", "if", "while"]) {
    const kind = this.#pick(depth ? kinds : ["output", "assign", "assign"]);
    if (kind === "while") return this.#loop(pc, depth);
    if (kind === "if") {
      const test = this.#expression("bool", this.order.top, 2);
      const inner = this.order.consistentJoin(pc, test.label);
      const consequent = this.#block(inner, depth - 1);
      const alternate = this.#one(2) ? [" else ", this.#alternate(inner, depth - 1)] : [];
      return ["if ", test.parts, " then ", consequent, alternate];
    }
    if (kind === "output") {
      const channels = this.order.labels.filter((label) => this.#allows(pc, label));
      const channel = this.#one(2) ? this.#pick(channels) : this.order.top;
      return [`output(${channel}, `, this.#expression(this.#pick(["bool", "int"]), channel, 2).parts, ")"];
    }
    const target = this.#pick(this.#variables.filter(({ label }) => this.#allows(pc, label)));
    return target ? [`${target.name} := `, this.#expression(target.base, target.label, 2).parts] : "skip";
  }

  /** Without braces it may be an `else if`. A loop is two commands, and needs them. */
  #alternate(pc, depth) {
    return this.#one(3) ? this.#command(pc, depth, ["assign", "if", "if"]) : this.#block(pc, depth);
  }

  #block(pc, depth) {
    const first = this.#command(pc, depth);
    return ["{ ", first, this.#one(2) ? ["; ", this.#command(pc, depth)] : [], " }"];
  }

  /** Only the loop assigns its counter, which therefore bounds it. */
  #loop(pc, depth) {
    const { order } = this;
    const base = this.#pick(["bool", "int"]);
    const { parts, label } = this.#expression(base, order.top, 1);
    const inner = order.consistentJoin(pc, label);
    const own = this.shape === "static" || this.#one(3) ? inner : "?";
    const { name } = this.#declare("int", own, { initial: ["0"] }, false);
    const test = base === "int" ? [`${name} < `, parts, " % 4"] : [`${name} < ${3 - this.#choose(4)} && `, parts];
    const body = this.#block(order.consistentJoin(inner, own), depth - 1);
    return [`${name} := 0; while `, test, " do { ", body, `; ${name} := ${name} + 1 }`];
  }

  /** An expression whose label is consistent with `bound`. */
  #expression(base, bound, depth) {
    const kind = this.#pick(
      depth ? ["name", "name", "name", "literal", "binary", "binary", "unary", "cast"] : ["name", "name", "literal"],
    );
    if (kind === "binary") {
      const operands = base === "int" ? "int" : this.#pick(["bool", "int"]);
      const operators = base === "int" ? ARITHMETIC : operands === "int" ? COMPARISONS : ["&&", "||", "==", "!="];
      const operator = this.#pick(operators);
      const left = this.#expression(operands, bound, depth - 1);
      const right = this.#expression(operands, bound, depth - 1);
      const label = this.order.consistentJoin(left.label, right.label);
      return { parts: ["(", left.parts, ` ${operator} `, right.parts, ")"], label };
    }
    if (kind === "unary") {
      const { parts, label } = this.#expression(base, bound, depth - 1);
      return { parts: [base === "int" ? "-" : "!", parts], label };
    }
    if (kind === "cast") {
      const label = this.#gradual(bound);
      const { parts } = this.#expression(base, label, depth - 1);
      return { parts: ["(", parts, ` :: ${base}`, annotation(`^${label}`), ")"], label };
    }
    const usable = this.#variables.filter((variable) => variable.base === base && this.#allows(variable.label, bound));
    const variable = kind === "name" && this.#pick(usable);
    return variable ? { parts: variable.name, label: variable.label } : this.#literal(base, bound);
  }

  #literal(base, bound) {
    const raw = String(this.#raw(base));
    if (!this.#one(3)) return { parts: [raw, annotation("")], label: this.order.bottom };
    const label = this.#gradual(bound);
    return { parts: [raw, annotation(`^${label}`)], label };
  }

  #raw(base, signed = false) {
    if (base === "bool") return this.#one(2);
    const size = this.#pick(INTEGERS);
    return signed && this.#one(4) ? 0 - size : size;
  }

  #gradual(bound) {
    return this.shape === "static" || this.#one(2) ? this.#pick(this.#flowingTo(bound)) : "?";
  }

  #flowingTo(bound, strictly = false) {
    return this.order.labels.filter((label) =>
      strictly ? this.order.consistent(label, bound) : this.#allows(label, bound),
    );
  }

  #allows(from, to) {
    return this.shape === "careless" || this.order.consistent(from, to);
  }

  #use(list) {
    this.#list = list;
    this.#position = 0;
  }

  #choose(count) {
    return (this.#list[this.#position++] ?? 0) % count;
  }

  /** True once in `count` times, and never when the list has run out. */
  #one(count) {
    return this.#choose(count) === count - 1;
  }

  #pick(options) {
    return options[this.#choose(options.length || 1)];
  }
}

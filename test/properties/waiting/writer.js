// Fills in forms. A scope says which names are visible and what kind of function is being written.

import { FORMS } from "./forms.js";
import { JOINS, LINKS } from "./links.js";

const TABLES = { ...FORMS, ...LINKS };
const KINDS = ["variable", "task", "stored", "generator", "cursor", "source", "feed", "gate", "timer"];
const HOLE = /\$(\w+)/g;
const MAX_DEPTH = 6;

export const TOP_LEVEL = { names: [], depth: 0 };

export class Writer {
  /** Declarations of the shared variables. */
  globals = [];
  targets = [];
  watches = [0];
  mayCrash = false;
  #dice;
  #style;
  #count = 0;
  #room = 0;
  /** The variable that was last written, which the next test prefers. */
  #written;

  constructor(dice, style) {
    this.#dice = dice;
    this.#style = style;
    for (let index = 0; index < 3; index++) this.targets.push(this.#global(index > 0 && this.tag()));
  }

  /** Statements with a size of their own, so that the last of a program is as rich as its first. */
  sequence(length, outer) {
    const scope = { ...outer, names: [...outer.names] };
    const lines = Array.from({ length }, (_, index) => {
      this.#room = 25;
      if (index < length / 3 && this.#dice.chance(60)) return this.#choose(FORMS.declaration, scope);
      return this.#dice.chance(this.#style.chains) ? this.#chain(scope) : this.#statement(scope);
    });
    return { text: lines.join("\n"), scope };
  }

  /** Names that `form` declares are added to `scope`. */
  fill(form, scope) {
    const [fresh, declared] = [{}, []];
    let bound = [];
    const text = form.replace(HOLE, (_, hole) => {
      if (/^[xyz]$/.test(hole)) return (fresh[hole] ??= this.#name("t"));
      // A stopwatch reads the same clock twice.
      if (hole === "now") return (fresh.now ??= this.#dice.pick(["Date.now()", "performance.now()", "+new Date()"]));
      if (hole.startsWith("new_")) {
        const kind = hole.slice(4);
        if (!fresh[hole]) declared.push({ kind, text: (fresh[hole] = this.#name(kind)) });
        return fresh[hole];
      }
      if (hole === "parameter" || hole === "local") {
        bound = [{ kind: "variable", text: this.#name("n") }];
        return bound[0].text;
      }
      const names = /body|block/i.test(hole) ? bound.splice(0) : [];
      const inner = { ...scope, names: [...scope.names, ...names], depth: scope.depth + 1 };
      if (KINDS.includes(hole)) return this.#visible(hole, inner);
      return TABLES[hole] ? this.#choose(TABLES[hole], inner) : this[hole](inner);
    });
    scope.names.push(...declared);
    return text;
  }

  #choose(table, scope) {
    const isFull = scope.depth > MAX_DEPTH || this.#room-- <= 0;
    const has = (kind) => kind === "variable" || scope.names.some((name) => name.kind === kind);
    const fits = ([, form]) => [...form.matchAll(HOLE)].every(([, hole]) => !KINDS.includes(hole) || has(hole));
    const form = isFull ? table[0][1] : this.#dice.weighted(table.filter(fits));
    // A join shares the names of its link.
    const joined = form.replace("$join", () => this.#dice.weighted(JOINS));
    return this.fill(joined, scope);
  }

  #name(prefix) {
    return prefix + this.#count++;
  }

  #global(tag) {
    const text = this.#name("v");
    this.globals.push(`${tag || ""} let ${text} = 0;`.trim());
    // Read as it stands, a labelled variable would have most programs rejected.
    return { text, read: tag ? `cast(${text}, "?")` : text };
  }

  #visible(kind, scope) {
    const names = scope.names.filter((name) => name.kind === kind);
    if (kind === "variable" && (names.length === 0 || this.#dice.chance(50)))
      return (this.#written && this.#dice.chance(60) ? this.#written : this.#dice.pick(this.targets)).read;
    const { text } = this.#dice.recent(names);
    return kind === "variable" && this.#style.annotations ? `cast(${text}, "?")` : text;
  }

  #statement(scope) {
    const { isAsync, isGenerator, isGuarded, inFunction } = scope;
    const table = this.#dice.weighted([
      [20, FORMS.statement],
      [2, FORMS.declaration],
      [isAsync ? 16 : 0, FORMS.awaiting],
      [isGenerator ? 20 : 0, FORMS.yielding],
      [isGenerator && isAsync ? 6 : 0, FORMS.streaming],
      [isGuarded ? 5 : 0, FORMS.raise],
      [inFunction ? 2 : 0, [[1, "if ($test) return $number;"]]],
      [this.#style.isReckless ? 3 : 0, FORMS.reckless],
      [this.#style.isReckless && isAsync ? 1 : 0, [[1, "await $stalling;"]]],
    ]);
    return this.#choose(table, scope);
  }

  /**
   * A missing rule often leaves a label off only in the run that skips a write. To show that as a leak, and not as a
   * stop, the next link must skip its write in the other run. So a link is often used twice, with either polarity.
   */
  #chain(scope) {
    const dice = this.#dice;
    const lines = [];
    let [test, link, target] = [this.fill("$secret", scope)];
    const waits = scope.isAsync || dice.chance(50);
    for (let left = dice.pick([1, 2, 2, 3]); left > 0; left--) {
      this.#room = 12;
      const table = waits && dice.chance(75) ? LINKS.waitingLink : LINKS.link;
      if (!link || dice.chance(25)) link = this.#choose(table, { ...scope, names: [...scope.names], depth: 0 });
      else if (dice.chance(15)) link = "if (TEST) TARGET = 1;";
      target = this.#global(dice.chance(30) && this.tag());
      lines.push(`{ ${link.replaceAll("TEST", `(${test})`).replaceAll("TARGET", target.text)} }`);
      test = `${target.read} ${dice.pick(["===", "!=="])} 1`;
    }
    this.targets.push((this.#written = target));
    lines.push(this.#observe(target.read));
    const text = lines.join("\n");
    return waits && !scope.isAsync ? `(async () => {\n${text}\n})();` : text;
  }

  /** A stop would hide all that follows, so an output to an observer waits for its own value of `watch`. */
  #observe(value) {
    const watch = this.watches.length < 5 ? this.watches.push(this.watches.length) - 1 : 1 + this.#dice.below(4);
    const label = this.#dice.pick(this.#style.lattice.observers);
    const sinks = [`console.log(${value})`, `host.track(${value})`, `host.get(${value})`];
    return `if (watch === ${watch}) ${this.#dice.chance(25) ? this.#dice.pick(sinks) : `output("${label}", ${value})`};`;
  }

  #function(scope, kind, ending) {
    const inner = { names: scope.names, depth: scope.depth, inFunction: true, ...kind };
    return this.fill(ending, inner);
  }

  // The holes that no table fills.

  block(scope) {
    const isFull = scope.depth > MAX_DEPTH || this.#room <= 0;
    if (isFull) return this.fill("$write", scope);
    return Array.from({ length: 1 + this.#dice.below(2) }, () => this.#statement(scope)).join(" ");
  }

  guardedBlock(scope) {
    return this.fill("$write $raise $block", { ...scope, isGuarded: true });
  }

  body(scope) {
    return this.#function(scope, {}, "$block return $number;");
  }

  asyncBody(scope) {
    const form = this.#dice.pick(["$awaiting $block return $number;", "$block return $awaitable;", "$block $write"]);
    return this.#function(scope, { isAsync: true }, form);
  }

  guardedAsyncBody(scope) {
    return this.#function(scope, { isAsync: true, isGuarded: true }, "$block $raise return $number;");
  }

  generatorBody(scope) {
    return this.#function(scope, { isGenerator: true }, "$yielding $block yield $number;");
  }

  streamBody(scope) {
    return this.#function(scope, { isGenerator: true, isAsync: true }, "$yielding $block yield $number;");
  }

  observation(scope) {
    return this.#observe(this.fill(this.#dice.pick(["$variable", "$variable", "$constant", "log", "box"]), scope));
  }

  crash(scope, test = "$test") {
    if (!this.#style.crashes) return this.fill(`if (${test}) throw $error;`, scope);
    this.mayCrash = true;
    return this.fill(this.#dice.weighted(FORMS.failure).replace("$test", test), scope);
  }

  crashOnTest(scope) {
    return this.crash(scope, "TEST");
  }

  crashes(scope) {
    return this.crash(scope, "true");
  }

  /** An engine error whose message may quote a value that `TEST` decides. */
  quoting(scope) {
    if (!this.#style.crashes) return 'throw new Error(TEST ? "a" : "bb");';
    this.mayCrash = true;
    return this.fill(this.#dice.weighted(FORMS.quotation), scope).replace("ERROR", 'new Error(TEST ? "a" : "bb")');
  }

  constant() {
    return String(1 + this.#dice.below(8));
  }

  target() {
    return (this.#written = this.#dice.pick(this.targets)).text;
  }

  tag() {
    return this.#dice.chance(this.#style.annotations) ? `/** @label ${this.#label()} */` : "";
  }

  labelled(scope) {
    const value = this.fill("$number", scope);
    return this.#style.annotations ? `cast(cast(cast(${value}, "?"), "${this.#label()}"), "?")` : value;
  }

  #label() {
    const { labels, top } = this.#style.lattice;
    return this.#dice.chance(20) ? this.#dice.pick(labels) : top;
  }
}

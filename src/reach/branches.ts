// Replaces the arms that constants make dead. Each test stays, with its label, and each dead arm becomes a trap, so a
// mistake here ends a run. In the user's own files only probes count: a branch on a labelled constant is how the paper's
// examples are written, and the choice may not hang on the label.

import { evaluate, intrinsic } from "../core/build.ts";
import type { Binding, Expression, Fn, Program, Statement } from "../core/tree.ts";
import { functionsIn, nodesOf, walk, type CoreNode } from "../core/walk.ts";
import type { Span } from "../diagnostics/source.ts";
import { endsChain, GLOBAL_OBJECT, knownOf, type Knowledge, type Known } from "./constants.ts";
import { bodiesOf, exits } from "./tests.ts";

/** What hosts have on their global object, and probes look for. */
const OF_HOSTS = /^(?:window|self|document|navigator|location|process|require|module|define|Buffer|Deno|Bun|Proxy)$/;

const deadEnd = (at: Span): Expression => intrinsic("unreached", [], at);

const soleResult = ({ body: [first], async, generator }: Fn): Expression | undefined =>
  first?.type === "Return" && !async && !generator ? first.value : undefined;

function addKeys(node: CoreNode | undefined, keys: Set<string>): void {
  if (node?.type !== "Object") return;
  for (const part of node.properties) if ("key" in part && "name" in part.key) keys.add(part.key.name);
}

export function foldBranches(program: Program): void {
  new Folder(program).run();
}

class Folder implements Knowledge {
  readonly #program: Program;
  readonly #assignments = new Map<Binding, number>();
  /** The names under which anything is stored, on any object. */
  readonly #stored = new Set<string>();
  readonly #builtins = new Set<string>();
  /** With the time from which a `var` surely holds it. */
  readonly #values = new Map<Binding, { known: Known; since: number }>();
  /** The earliest time at which each function can run, on its parent's clock. */
  readonly #births = new Map<Fn, number>();
  /** The functions that only return one expression, by their variables. */
  readonly #results = new Map<Binding, Expression | undefined>();
  /** The branches whose live arm never goes on to the next statement. */
  readonly #exits = new Set<Statement>();
  #fn: Fn;
  #clock = 0;

  constructor(program: Program) {
    this.#program = program;
    this.#fn = program.main;
    for (const fn of program.functions) for (const node of nodesOf(fn)) this.#note(node);
  }

  #note(node: CoreNode): void {
    if (node.type === "FunctionDeclaration") this.#results.set(node.binding, soleResult(node.fn));
    else if (node.type === "Declare" && node.value?.type === "Closure")
      this.#results.set(node.binding, soleResult(node.value.fn));
    if (node.type === "Assign" || node.type === "Update")
      this.#assignments.set(node.binding, (this.#assignments.get(node.binding) ?? 0) + 1);
    else if (node.type === "Put" && node.key.kind === "name") this.#stored.add(node.key.name);
    else if (node.type === "Literal" && typeof node.value === "string" && !node.probed) this.#stored.add(node.value);
    else if (node.type === "Call" && this.#isWorld(node.args[0]))
      for (const each of node.args) addKeys(each, this.#stored);
    else if (node.type === "Declare" && node.binding === this.#program.world) addKeys(node.value, this.#builtins);
  }

  #isWorld(node: CoreNode | undefined): boolean {
    return node?.type === "Variable" && node.binding === this.#program.world;
  }

  run(): void {
    const { main, entries } = this.#program;
    for (const fn of [main, ...entries.map(({ fn }) => fn)]) this.#births.set(fn, 0);
    // A function is met after the whole of its parent, so it finds all the constants around it.
    for (const fn of this.#births.keys()) {
      this.#fn = fn;
      for (const statement of fn.body) {
        this.#clock++;
        walk([statement], (node) => this.#visit(node, statement));
      }
      if (this.#exits.size > 0) this.#cutAfterExits(fn);
      fn.nodes = undefined;
    }
  }

  /** Declarations stay, since code before them may name them. */
  #cutAfterExits(fn: Fn): void {
    const cut = (body: Statement[]): void => {
      const index = body.findIndex((node) => this.#exits.has(node));
      if (index < 0 || index === body.length - 1) return;
      for (const node of body.splice(index + 1, Infinity, evaluate(deadEnd(body[index].at)))) {
        if (node.type === "FunctionDeclaration") body.push(node);
        else if (node.type === "Declare") body.push({ ...node, value: deadEnd(node.at) });
      }
    };
    cut(fn.body);
    walk(fn.body, (node) => bodiesOf(node).forEach(cut));
    this.#exits.clear();
  }

  result(binding: Binding): Known | undefined {
    const value = binding.reassigned ? undefined : this.#results.get(binding);
    // When it runs is not known, so its variables are not either.
    const variable = (each: Binding): Known | undefined => (each === this.#program.world ? GLOBAL_OBJECT : undefined);
    const known = value && knownOf(value, { variable, result: () => undefined, member: (name) => this.member(name) });
    return known?.probed ? known : undefined;
  }

  member(name: string): "builtin" | "absent" | undefined {
    return this.#builtins.has(name) ? "builtin" : OF_HOSTS.test(name) && !this.#stored.has(name) ? "absent" : undefined;
  }

  variable(binding: Binding): Known | undefined {
    if (binding === this.#program.world) return GLOBAL_OBJECT;
    const { known, since } = this.#values.get(binding) ?? {};
    if (!known) return undefined;
    let now = this.#clock;
    for (let fn = this.#fn; fn !== binding.owner; fn = fn.parent!) now = this.#births.get(fn)!;
    if (now > since!) return known;
    // It may still be `undefined`.
    return known.truthy ? undefined : known.type === "undefined" ? known : { truthy: false, probed: known.probed };
  }

  #visit(node: CoreNode, outermost: Statement): void {
    for (const fn of functionsIn(node)) this.#births.set(fn, node.type === "FunctionDeclaration" ? 0 : this.#clock);
    switch (node.type) {
      case "Declare":
        return node.value && !node.binding.reassigned ? this.#define(node.binding, node.value, -1) : undefined;
      case "Assign": {
        const { binding, value } = node;
        if (binding.kind !== "var" || this.#assignments.get(binding) !== 1) return;
        const isSure = binding.owner === this.#fn && outermost.type === "Evaluate" && outermost.expression === node;
        return this.#define(binding, value, isSure ? this.#clock : Infinity);
      }
      case "If": {
        const taken = this.#decide(node.test)?.truthy;
        const dead = taken ? "alternate" : "consequent";
        if (taken !== undefined && node[dead].length > 0) node[dead] = [evaluate(deadEnd(node.at))];
        if (taken !== undefined && exits(node[taken ? "consequent" : "alternate"])) this.#exits.add(node);
        return;
      }
      case "Conditional": {
        const taken = this.#decide(node.test)?.truthy;
        if (taken !== undefined) node[taken ? "alternate" : "consequent"] = deadEnd(node.at);
        return;
      }
      case "Logical": {
        const left = this.#decide(node.left);
        if (left && endsChain(node.operator, left)) node.right = deadEnd(node.right.at);
      }
    }
  }

  #define(binding: Binding, value: Expression, since: number): void {
    const known = knownOf(value, this);
    if (known) this.#values.set(binding, { known, since });
  }

  #decide(test: Expression): Known | undefined {
    const known = knownOf(test, this);
    return known && (known.probed || test.at.file.dependency) ? known : undefined;
  }
}

// The body of a lazy module is a function, its loader, which each `require` calls. A call under a secret decision
// raises all that the body may write, even if the body ran long ago. So this follows the program's start in order,
// drops each call that surely comes after another, and gives a test only to the loaders that may be called twice.

import * as build from "../../core/build.ts";
import { assign, branch, evaluate, literal, variable } from "../../core/build.ts";
import type * as Core from "../../core/tree.ts";
import type { Binding, Expression, Fn, Program, Statement } from "../../core/tree.ts";
import { childrenOf, functionsIn, type CoreNode } from "../../core/walk.ts";
import type { Span } from "../../diagnostics/source.ts";

interface Loader {
  binding: Binding;
  fn: Fn;
  /** Whether a failure is thrown again at each later call, as an ES module's is. CommonJS is run afresh. */
  remembersFailure: boolean;
}

/** A lazy module that something may ask for. */
export interface Demand {
  loader: Loader;
  /** Of a CommonJS file: holds its `module` once it has started. */
  record?: Binding;
  /** Of a CommonJS file that is imported: takes its exports, once. */
  facade?: Loader;
}

export class Loaders {
  readonly #all: Loader[] = [];
  readonly #calls = new Map<CoreNode, Loader>();

  constructor(private readonly program: Program) {}

  /** A loader with an empty body. */
  add(at: Span, remembersFailure: boolean): Loader {
    const { functions, main } = this.program;
    const fn = build.newFn(functions, "arrow", main, "", at);
    fn.single = true;
    this.#all.push({ binding: this.global("const", "load", at), fn, remembersFailure });
    return this.#all.at(-1)!;
  }

  /** A variable that every module can reach. */
  global(kind: "const" | "var", hint: string, at: Span): Binding {
    const { main, names } = this.program;
    const binding = { ...build.newBinding(kind, names.fresh(hint), main, at), sourceName: hint, captured: true };
    if (kind === "var") main.hoisted.push(binding);
    return binding;
  }

  /** Runs the loader unless it has been started, and then gives `value`. */
  run(loader: Loader, value: Expression, at: Span): Expression {
    const node = build.sequence([build.call(variable(loader.binding, at), [], at), value], at);
    this.#calls.set(node, loader);
    return node;
  }

  /** Declares the loaders, once the tree is complete. */
  finish(): void {
    if (this.#all.length === 0) return;
    const { main } = this.program;
    for (const loader of this.#follow()) this.#runOnce(loader);
    const declarations = this.#all.map(({ binding, fn }) => build.declare(binding, build.closure(fn, fn.at), fn.at));
    main.body = [...declarations, ...main.body];
  }

  /**
   * Code is on the `line` if it has run by the time that later code does, or else the program has ended. A function is
   * visited where it is made or first named, since it cannot run sooner. Returns the loaders that need a test.
   */
  #follow(): Loader[] {
    const { main, entries } = this.program;
    const [seen, sure] = [new Set<Loader>(), new Set<Loader>()];
    const doubtful: Loader[] = [];
    const hoisted = new Map<Binding, Fn>();
    const tasks: { node: CoreNode | Fn; line: boolean; frame: { left: boolean } }[] = [];
    const enter = (node: Fn, line: boolean): unknown => tasks.push({ node, line, frame: { left: false } });
    for (const { fn } of entries) enter(fn, false);
    enter(main, true);

    for (let task = tasks.pop(); task; task = tasks.pop()) {
      const { node, frame } = task;
      const line = task.line && !frame.left;
      let children = "type" in node ? childrenOf(node) : node.body;
      const loader = "type" in node && this.#calls.get(node);
      if (loader) {
        if (sure.has(loader)) (node as Core.Sequence).expressions.shift();
        if (!seen.has(loader)) enter(loader.fn, line);
        if (!seen.has(loader) && !line) doubtful.push(loader);
        seen.add(loader);
        if (line) sure.add(loader);
      } else if ("type" in node) {
        if (node.type === "Return") frame.left = true;
        else if (node.type === "Closure") enter(node.fn, false);
        else if (node.type === "Class") for (const fn of functionsIn(node)) enter(fn, false);
        else if (node.type === "Variable" && hoisted.has(node.binding)) {
          enter(hoisted.get(node.binding)!, false);
          hoisted.delete(node.binding);
        } else if (node.type === "Call" && node.callee.type === "Closure") {
          const { fn } = node.callee;
          enter(fn, line && !fn.async && !fn.generator);
          children = node.args;
        }
      }
      for (const child of children) if (child?.type === "FunctionDeclaration") hoisted.set(child.binding, child.fn);
      for (let index = children.length - 1; index >= 0; index--) {
        const child = children[index];
        if (child) tasks.push({ node: child, line: line && alwaysRuns(node, index), frame });
      }
    }
    return doubtful;
  }

  /** The body keeps a function of its own, whose top level later stages can thin out. */
  #runOnce(loader: Loader): void {
    const { at } = loader.fn;
    const { remembersFailure } = loader;
    const inner = this.add(at, remembersFailure);
    [loader.fn, inner.fn] = [inner.fn, loader.fn];
    const { fn } = loader;
    const block = [evaluate(build.call(variable(inner.binding, at), [], at))];
    const started = this.global("var", "started", at);
    const error = build.newBinding("let", this.program.names.fresh("error"), fn, at);
    const set = (binding: Binding, value: Expression): Statement => evaluate(assign(binding, value, at));
    const raise = (binding: Binding): Statement => ({ type: "Throw", at, value: variable(binding, at) });
    const before = [branch(variable(started, at), [build.returns(undefined, at)], [], at)];
    const body = [set(started, literal(false, at))];
    if (remembersFailure) {
      const [failed, failure] = [this.global("var", "failed", at), this.global("var", "failure", at)];
      before.push(branch(variable(failed, at), [raise(failure)], [], at));
      body.push(set(failed, literal(true, at)), set(failure, variable(error, at)));
    }
    const handler = { binding: error, body: [...body, raise(error)] };
    fn.body = [...before, set(started, literal(true, at)), { type: "Try", at, closing: true, block, handler }];
  }
}

/** Whether that child of a node runs whenever the node does, with nothing to catch its failure. */
function alwaysRuns(node: CoreNode | Fn, index: number): boolean {
  if (!("type" in node)) return true;
  switch (node.type) {
    case "Logical":
    case "Conditional":
    case "If":
    case "Switch":
    case "ForEach":
      return index === 0;
    case "Block":
      return node.label === undefined;
    case "Loop":
    case "Try":
    case "Class":
      return false;
    default:
      return true;
  }
}

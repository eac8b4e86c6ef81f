// The body of a lazy module is a function, its loader, which each `require` calls. A call under a secret decision
// raises all that the body may write, even if the body ran long ago. So this follows the program's start in order,
// drops each call that surely comes after another, and gives a test only to the loaders that may be called twice.

import * as build from "../core/build.ts";
import { assign, branch, evaluate, literal, variable } from "../core/build.ts";
import type { Binding, Declare, Expression, Fn, Program, Statement } from "../core/tree.ts";
import { childrenOf, functionsIn, type CoreNode } from "../core/walk.ts";

interface Loader {
  declaration: Declare;
  fn: Fn;
}

export function loadOnce(program: Program): void {
  const loaders = new Map<Binding, Loader>();
  for (const declaration of program.main.body) {
    if (declaration.type === "Declare" && declaration.value?.type === "Closure" && declaration.value.fn.loads)
      loaders.set(declaration.binding, { declaration, fn: declaration.value.fn });
  }
  if (loaders.size === 0) return;
  const bodies = follow(program, loaders).map((loader) => guard(program, loader));
  program.main.body = [...bodies, ...program.main.body];
  for (const fn of program.functions) fn.nodes = undefined;
}

/**
 * Code is on the `line` if it has run by the time that later code does, or else the program has ended. A function is
 * visited where it is made or first named, since it cannot run sooner. Returns the loaders that need a test.
 */
function follow({ main, entries }: Program, loaders: ReadonlyMap<Binding, Loader>): Loader[] {
  const [seen, sure] = [new Set<Loader>(), new Set<Loader>()];
  const doubtful: Loader[] = [];
  const hoisted = new Map<Binding, Fn>();
  const tasks: { node: CoreNode | Fn; line: boolean; frame: { left: boolean } }[] = [];
  const enter = (node: Fn, line: boolean): unknown => tasks.push({ node, line, frame: { left: false } });
  for (const { fn } of entries) enter(fn, false);
  enter(main, true);

  function load(steps: Expression[], line: boolean): void {
    const [call] = steps;
    const loader = call.type === "Call" && call.callee.type === "Variable" && loaders.get(call.callee.binding);
    if (!loader) return;
    if (sure.has(loader)) steps.shift();
    if (!seen.has(loader)) enter(loader.fn, line);
    if (!seen.has(loader) && !line) doubtful.push(loader);
    seen.add(loader);
    if (line) sure.add(loader);
  }

  for (let task = tasks.pop(); task; task = tasks.pop()) {
    const { node, frame } = task;
    const line = task.line && !frame.left;
    let children = "type" in node ? childrenOf(node) : node.body;
    if ("type" in node) {
      if (node.type === "Sequence") load(node.expressions, line);
      else if (node.type === "Return") frame.left = true;
      else if (node.type === "Variable" && hoisted.has(node.binding)) {
        enter(hoisted.get(node.binding)!, false);
        hoisted.delete(node.binding);
      } else if (node.type === "Call" && node.callee.type === "Closure") {
        const { fn } = node.callee;
        // One that uses its own name may run again.
        enter(fn, line && !fn.async && !fn.generator && !fn.self);
        children = node.args;
      } else if (node.type !== "FunctionDeclaration")
        for (const fn of functionsIn(node)) if (!fn.loads) enter(fn, false);
    }
    for (const child of children) if (child?.type === "FunctionDeclaration") hoisted.set(child.binding, child.fn);
    for (let index = children.length - 1; index >= 0; index--) {
      const child = children[index];
      if (child) tasks.push({ node: child, line: line && alwaysRuns(node, index), frame });
    }
  }
  return doubtful;
}

const isDead = (node: CoreNode | undefined): boolean =>
  node?.type === "Evaluate" ? isDead(node.expression) : node?.type === "Intrinsic" && node.name === "unreached";

/** Whether that child of a node runs whenever the node ends, with nothing to catch its failure. */
function alwaysRuns(node: CoreNode | Fn, index: number): boolean {
  if (!("type" in node)) return true;
  switch (node.type) {
    case "Conditional":
      return index === 0 || isDead(node.consequent) || isDead(node.alternate);
    case "If":
      return index === 0 || isDead(node.consequent[0]) || isDead(node.alternate[0]);
    case "Logical":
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

/** Puts a function that makes the test in the loader's place, and gives the declaration of the one that it calls. */
function guard(program: Program, { declaration, fn: body }: Loader): Statement {
  const { at } = body;
  const fn = build.newFn(program.functions, "arrow", program.main, "", at);
  fn.single = true;
  declaration.value = build.closure(fn, at);
  const inner = build.newGlobal(program, "const", "load", at);
  const started = build.newGlobal(program, "var", "started", at);
  const error = build.newBinding("let", program.names.fresh("error"), fn, at);
  const set = (binding: Binding, value: Expression): Statement => evaluate(assign(binding, value, at));
  const raise = (binding: Binding): Statement => ({ type: "Throw", at, value: variable(binding, at) });

  const before = [branch(variable(started, at), [build.returns(undefined, at)], [], at)];
  const failing = [set(started, literal(false, at))];
  // An ES module throws the same error at each later request. CommonJS is run afresh.
  if (body.loads === "module") {
    const [failed, failure] = ["failed", "failure"].map((hint) => build.newGlobal(program, "var", hint, at));
    before.push(branch(variable(failed, at), [raise(failure)], [], at));
    failing.push(set(failed, literal(true, at)), set(failure, variable(error, at)));
  }
  const block = [evaluate(build.call(variable(inner, at), [], at))];
  const handler = { binding: error, body: [...failing, raise(error)] };
  fn.body = [...before, set(started, literal(true, at)), { type: "Try", at, closing: true, block, handler }];
  return build.declare(inner, build.closure(body, at), at);
}

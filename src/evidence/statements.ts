import type * as Core from "../core/tree.ts";
import type { Attempt, Builder } from "./builder.ts";
import { decideExit, decideFailure, decideThrow, openBranch, throwEffect } from "./decisions.ts";
import { join, NONE, type Op, type Term } from "./ops.ts";
import { failingSlot, noteRisk } from "./risks.ts";
import { factsOf, opening, resultOf, siteSlot, writeEffect } from "./sites.ts";
import { assignLocal, declare } from "./variables.ts";

/** Walks a block. Each statement is one region, so that a jump can cut off the ones after it. */
export function walkStatements(b: Builder, ...bodies: Core.Statement[][]): void {
  const outer = openBlock(b);
  const region = b.open("statements");
  for (const body of bodies) {
    for (const node of body) {
      if (node.type === "FunctionDeclaration") continue;
      const own = b.open("sequence");
      walkStatement(b, node);
      own.ends =
        node.type === "Jump" || node.type === "Return" || node.type === "Throw" || endsBlock(node, own.parts[0]?.ends);
      b.close();
    }
  }
  region.ends = bodies.length === 1 && region.parts.some((part) => part.ends);
  b.close();
  closeBlock(b, outer);
}

const endsBlock = (node: Core.Statement, ends = false): boolean =>
  node.type === "Block" && node.label === undefined && ends;

function openBlock(b: Builder): Builder["declared"] {
  const outer = b.declared;
  b.declared = [];
  return outer;
}

function closeBlock(b: Builder, outer: Builder["declared"]): void {
  for (const variable of b.declared) variable.until = b.clock;
  b.clock++;
  b.declared = outer;
}

const append = (list: () => Op[], ops: Op[]): void => void (ops.length > 0 && list().push(...ops));

function walkStatement(b: Builder, node: Exclude<Core.Statement, Core.FunctionDeclaration>): void {
  switch (node.type) {
    case "Evaluate":
      return void b.label(node.expression);
    case "Declare":
      return append(() => b.after(node), declare(b, node.binding, node.value ? b.label(node.value) : NONE, node.at));
    case "Block":
      if (node.label === undefined) return walkStatements(b, node.body);
      enterTarget(b, node);
      walkStatements(b, node.body);
      return b.leave();
    case "If": {
      const test = b.label(node.test);
      openBranch(b, b.following(node.test), test, node.at);
      walkStatements(b, node.consequent);
      walkStatements(b, node.alternate);
      return b.leave();
    }
    case "Loop":
    case "ForEach":
      return walkLoop(b, node);
    case "Switch":
      return walkSwitch(b, node);
    case "Jump":
      return void b.effect({ exit: b.targets.get(node.target)![node.kind] });
    case "Return":
      return walkReturn(b, node);
    case "Throw":
      return walkThrow(b, node);
    case "Try":
      return walkTry(b, node);
  }
}

function enterTarget(b: Builder, node: Core.Jump["target"]): Record<Core.Jump["kind"], Builder["scope"]> {
  const scope = b.enter("sequence", b.before(node));
  const targets = { break: scope, continue: scope };
  b.targets.set(node, targets);
  return targets;
}

/** A loop's pc accumulates, where the paper pushes one per iteration. */
function walkLoop(b: Builder, node: Core.Loop | Core.ForEach): void {
  const { lists, loops } = b.result;
  const start = lists.length;
  const outer = openBlock(b);
  const targets = enterTarget(b, node);
  const header = node.type === "Loop" ? countingHeader(b, node) : collectionHeader(b, node);
  const repeat = lists.length;
  b.open("loop");
  header.top();
  targets.continue = b.enter("sequence", b.before(node.body));
  walkStatements(b, node.body);
  b.leave();
  header.bottom();
  b.close();
  loops.set(node, { start, repeat, end: lists.length });
  b.leave();
  closeBlock(b, outer);
}

/** What a loop does above and below its body on each turn. */
interface Header {
  top(): void;
  bottom(): void;
}

function countingHeader(b: Builder, node: Core.Loop): Header {
  for (const part of node.init) {
    if (part.type === "Evaluate") b.label(part.expression);
    else {
      const { binding, value, at } = part;
      append(
        () => (value ? b.following(value) : b.before(node)),
        declare(b, binding, value ? b.label(value) : NONE, at),
      );
    }
  }
  const { test, update, kind } = node;
  const decide = (): void => {
    if (!test) return;
    const label = b.label(test);
    decideExit(b, b.following(test), label, b.scope, node.at);
  };
  return kind === "do"
    ? { top: () => {}, bottom: decide }
    : { top: decide, bottom: () => update && void b.label(update) };
}

/** Whether there is another item is known only after asking, so it is decided in the body and again after the loop. */
function collectionHeader(b: Builder, node: Core.ForEach): Header {
  const { at, body } = node;
  const source = b.label(node.source);
  const facts = factsOf(b, node)!;
  const ask = (list: () => Op[]): void =>
    append(list, [...noteRisk(b, node, [source], at), ...opening(b, node, facts, [source], at)]);
  ask(() => b.following(node.source));
  const decisions = [b.after(node)];
  const top = (): void => {
    decisions.push(b.before(body));
    writeEffect(b, node);
    if (facts.throws) decideThrow(b, decisions, siteSlot(b, node, "escape"), at);
    for (const ops of decisions) decideExit(b, ops, join(source, resultOf(b, node, "turns")), b.scope, at);
    append(() => b.before(body), declare(b, node.binding, join(source, resultOf(b, node)), node.binding.at));
  };
  return { top, bottom: () => ask(() => b.after(body)) };
}

function walkSwitch(b: Builder, node: Core.Switch): void {
  const scope = enterTarget(b, node).break;
  const decide = (test: Core.Expression): void => {
    const label = b.label(test);
    if (test.type !== "Literal") decideExit(b, b.following(test), label, scope, node.at);
  };
  decide(node.discriminant);
  for (const { test } of node.cases) if (test) decide(test);
  walkStatements(b, ...node.cases.map(({ body }) => body));
  b.leave();
}

/** The label of a function's result, wherever it returns. */
export function returnedLabel(b: Builder): Term {
  const { label, at, name } = b.result.fn;
  if (label)
    return [{ kind: "constant", label, origin: { at, how: "labelled", name: name && `the result of ${name}` } }];
  return b.returned?.shadow ? [b.returned.shadow] : NONE;
}

function walkReturn(b: Builder, node: Core.Return): void {
  const { value, at } = node;
  const label = value ? b.label(value) : NONE;
  const ops = b.returned ? assignLocal(b, b.returned, label, at, "return") : [];
  if (!b.result.epilogue) ops.push({ op: "give", value: returnedLabel(b) });
  append(() => (value ? b.following(value) : b.before(node)), ops);
  b.effect({ exit: b.root });
}

function walkThrow(b: Builder, node: Core.Throw): void {
  const value = b.label(node.value);
  const facts = factsOf(b, node)!;
  const shown = join(value, b.fullPc, [siteSlot(b, node, "shown")]);
  b.following(node.value).push(...opening(b, node, facts, [value], node.at), { op: "throw", site: node, value: shown });
  writeEffect(b, node);
  if (facts.throws) b.effect(throwEffect(b));
}

/** A `finally` runs once whichever way its `try` went, so it lies outside their decisions and keeps the earlier pc. */
function walkTry(b: Builder, node: Core.Try): void {
  const { handler, finalizer } = node;
  const outer = b.attempt;
  const clock = b.clock++;
  b.open("choice");
  const afterwards = finalizer && b.enter("sequence", b.before(node));
  if (afterwards) b.leave();
  const scope = b.enter("sequence", b.before(node));
  const arrival = (body: Core.Statement[], into: Builder["scope"]) => ({ ops: b.before(body), scope: into, clock });
  const { failures } = b;
  const tried = b.analysis.audiences.get(node) === 2;
  const within = (attempt: Attempt | undefined, raises: () => Op[]): void => {
    b.attempt = attempt;
    if (!b.analysis.catches || !attempt?.tried || attempt === outer) return;
    const failed = failingSlot(b, attempt.handler, "capped");
    b.failures = join(b.failures, [failed]);
    decideFailure(b, raises(), failed, scope, clock, node.at);
  };
  const passing = finalizer
    ? { outer, scope, catches: false, arrival: arrival(finalizer, scope.parent!), handler: finalizer, tried }
    : outer;
  within(passing, () => b.before(finalizer!));
  const outside = b.failures;
  if (handler) {
    const catching = {
      outer: passing,
      scope,
      catches: true,
      arrival: arrival(handler.body, scope),
      handler: node,
      tried,
    };
    within(catching, () => b.after(node.block));
  }
  walkStatements(b, node.block);
  [b.attempt, b.failures] = [passing, outside];
  if (handler) {
    const block = openBlock(b);
    const caught = [b.slot(node, "caught", (context) => context.handlers!.get(node)!.cell)];
    if (handler.binding) append(() => b.before(handler.body), declare(b, handler.binding, caught, handler.binding.at));
    walkStatements(b, handler.body);
    closeBlock(b, block);
  }
  [b.attempt, b.failures] = [outer, failures];
  b.leave();
  if (afterwards) {
    [b.scope, b.region] = [afterwards, afterwards.region];
    // The scopes around it may since have been raised, so it cannot share their pc.
    afterwards.raised = true;
    walkFinalizer(b, finalizer, scope);
    b.leave();
  }
  b.close();
}

/** A `finally` ends by resuming the jump that it interrupted, so a decision that leaves it early governs that too. */
function walkFinalizer(b: Builder, body: Core.Statement[], tried: Builder["scope"]): void {
  const { cells: escape } = throwEffect(b);
  b.deferred.push((writeSets) => {
    const { exit } = writeSets.whole(tried.region);
    const leaves = exit === b.root;
    const variables = new Set(leaves && b.returned ? [b.returned] : []);
    resumption.effects = { exit, variables, cells: leaves ? escape : undefined };
  });
  walkStatements(b, body);
  const resumption = b.effect({});
  // It may be an engine error that goes on from here.
  if (b.analysis.catches && b.isExposed) b.effect({ cells: failingSlot(b, b.attempt?.handler ?? b.result.fn, "raw") });
}

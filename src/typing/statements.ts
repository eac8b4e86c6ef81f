// The paper's rules for commands, extended to early exits. A statement gives back the jumps that may leave it, each
// with the guards that decide whether it does. Those guards stay on the pc up to the jump's target.

import type * as Core from "../core/tree.ts";
import type { Statement } from "../core/tree.ts";
import { describeResult, under, type Context } from "./context.ts";
import { assign, typeOf } from "./expressions.ts";
import { admits, type Guard, type Pc } from "./flows.ts";
import { BOTTOM } from "./types.ts";

/** Where a jump lands: after a statement, at the end of a loop's body (which stands for it), or out of a function. */
type Landing = Core.Jump["target"] | Statement[] | Core.Fn;

/** Only static guards are kept: a `?` could never cause an error, and would hide those that others cause. */
type Exits = Map<Landing, Guard[]> | undefined;

/** Adds the guards that bring a new label, so a list stays no longer than the lattice is high. */
function union(known: Guard[], more: readonly Guard[]): Guard[] {
  let result = known;
  for (const guard of more) {
    const covered = result.reduce((label, { type }) => label | (type.label as number), 0);
    if (!admits(covered, guard.type)) result = [...result, guard];
  }
  return result;
}

/** Adds the exits of a part that runs under `guards`. */
function merge(exits: Exits, part: Exits, guards: readonly Guard[]): Exits {
  for (const [landing, own] of part ?? []) {
    exits ??= new Map();
    exits.set(landing, union(union(exits.get(landing) ?? [], own), guards));
  }
  return exits;
}

const guardsOf = (exits: Exits): Guard[] => [...(exits?.values() ?? [])].reduce(union, []);

export function checkStatements(cx: Context, body: readonly Statement[], pc: Pc | undefined): Exits {
  let exits: Exits;
  let guards: Guard[] = [];
  for (const statement of body) {
    const own = checkStatement(cx, statement, pc);
    if (!own) continue;
    exits = merge(exits, own, guards);
    const raised = union(guards, guardsOf(own));
    if (raised !== guards) pc = cx.flows.raise(pc, raised);
    guards = raised;
  }
  return exits;
}

function checkStatement(cx: Context, node: Statement, pc: Pc | undefined): Exits {
  switch (node.type) {
    case "Evaluate":
      typeOf(cx, node.expression, pc);
      return undefined;
    case "Declare":
      if (node.value) assign(cx, node.binding, typeOf(cx, node.value, pc), undefined, node.at);
      return undefined;
    case "FunctionDeclaration":
      return undefined;
    case "Throw":
      // Whether a handler exists is for the monitor to follow.
      typeOf(cx, node.value, pc);
      return undefined;
    case "Return":
      return checkReturn(cx, node, pc);
    case "Jump":
      return new Map([[node.kind === "continue" && "body" in node.target ? node.target.body : node.target, []]]);
    case "Block":
      return without(checkStatements(cx, node.body, pc), node);
    case "If": {
      const guards = [{ type: typeOf(cx, node.test, pc), at: node.at }];
      pc = under(cx, pc, guards[0].type, node.at);
      const exits = merge(undefined, checkStatements(cx, node.consequent, pc), guards);
      return merge(exits, checkStatements(cx, node.alternate, pc), guards);
    }
    case "Loop":
    case "ForEach":
      return checkLoop(cx, node, pc);
    case "Switch":
      return checkSwitch(cx, node, pc);
    case "Try":
      return checkTry(cx, node, pc);
  }
}

function without(exits: Exits, landing: Landing): Exits {
  exits?.delete(landing);
  return exits?.size ? exits : undefined;
}

function checkReturn(cx: Context, { value, at }: Core.Return, pc: Pc | undefined): Exits {
  const { fn } = cx;
  const type = value ? typeOf(cx, value, pc) : BOTTOM;
  if (fn.label !== undefined)
    cx.flows.require(type, pc, { label: fn.label, name: describeResult(fn), declared: fn.at }, at);
  return new Map([[fn, []]]);
}

/** The paper's While. Whatever may end the loop decides how often all of it runs, its test included. */
function checkLoop(cx: Context, node: Core.Loop | Core.ForEach, pc: Pc | undefined): Exits {
  const { at } = node;
  const inner = cx.flows.raise(pc, []);
  if (node.type === "ForEach") {
    const source = typeOf(cx, node.source, pc);
    inner.guards.push({ type: source, at });
    assign(cx, node.binding, cx.types.through(source), undefined, node.binding.at);
  } else {
    checkStatements(cx, node.init, pc);
    if (node.test) inner.guards.push({ type: typeOf(cx, node.test, inner), at });
    if (node.update) typeOf(cx, node.update, inner);
  }
  const exits = without(checkStatements(cx, node.body, inner), node.body);
  inner.guards.push(...guardsOf(exits));
  return without(merge(undefined, exits, inner.guards), node);
}

function checkSwitch(cx: Context, node: Core.Switch, pc: Pc | undefined): Exits {
  const discriminant = typeOf(cx, node.discriminant, pc);
  let decided = BOTTOM;
  // A test runs only if those before it failed, and the default only if all did.
  const choices = node.cases.map(({ test }) => {
    if (!test) return undefined;
    const type = typeOf(cx, test, under(cx, pc, decided, node.at));
    return (decided = cx.types.join(cx.types.join(decided, discriminant), type));
  });

  let exits: Exits;
  let carried: Guard[] = [];
  for (const [index, { body }] of node.cases.entries()) {
    const guards = [{ type: choices[index] ?? decided, at: node.at }, ...carried];
    const own = checkStatements(cx, body, cx.flows.raise(pc, guards));
    exits = merge(exits, own, guards);
    carried = fallsThrough(body) ? union(carried, guardsOf(own)) : [];
  }
  return without(exits, node);
}

function fallsThrough(body: Statement[]): boolean {
  const last = body.at(-1);
  if (last?.type === "Block") return last.label !== undefined || fallsThrough(last.body);
  if (last?.type === "If") return fallsThrough(last.consequent) || fallsThrough(last.alternate);
  return last?.type !== "Jump" && last?.type !== "Return" && last?.type !== "Throw";
}

function checkTry(cx: Context, { block, handler, finalizer }: Core.Try, pc: Pc | undefined): Exits {
  let exits: Exits;
  for (const part of [block, handler?.body, finalizer])
    if (part) exits = merge(exits, checkStatements(cx, part, pc), []);
  return exits;
}

import type { Cell } from "../analysis/labels/cell.ts";
import type { Analysis, ContextSummary } from "../analysis/results/model.ts";
import { trimmed } from "../core/build.ts";
import type { Binding, Fn } from "../core/tree.ts";
import { nodesOf } from "../core/walk.ts";
import { Builder } from "./builder.ts";
import { labelOf } from "./expressions.ts";
import {
  join,
  NONE,
  opsIn,
  type Atom,
  type Evidence,
  type FnEvidence,
  type Op,
  type Shadow,
  type Term,
} from "./ops.ts";
import { WriteSets, type Scope } from "./regions.ts";
import { failingSlot } from "./risks.ts";
import { returnedLabel, walkStatements } from "./statements.ts";
import { declare } from "./variables.ts";

/** The paper's translation: gives each function that can run its refinements, write sets and checks. */
export function insertEvidence(analysis: Analysis): Evidence {
  const evidence: Evidence = { functions: new Map() };
  for (const fn of analysis.program.functions) {
    if (analysis.contextsOf.has(fn)) evidence.functions.set(fn, translate(new Builder(analysis, fn, labelOf)));
  }
  // A function without evidence would run unmonitored.
  if (evidence.functions.size < analysis.contextsOf.size) throw new Error("A function is missing from the program.");
  return evidence;
}

function translate(b: Builder): FnEvidence {
  const { fn, lists } = b.result;
  const called = b.analysis.contextsOf.get(fn)![0].entrances.length > 0;
  const { returnsValue, hasFinally } = survey(fn, b.analysis.catches !== 0);
  if (called) enter(b, returnsValue);
  if (b.analysis.catches && b.isExposed) b.failures = [failingSlot(b, fn, "capped")];
  if (hasFinally || !called) b.result.epilogue = [];
  walkStatements(b, fn.body);
  const give: Op = { op: "give", value: returnedLabel(b) };
  if (called && hasFinally) lists.push((b.result.epilogue = [give]));
  else if (called) b.after(fn.body).push(give);
  const writeSets = new WriteSets((members) => b.newSlot({ members }));
  for (const finish of b.deferred) finish(writeSets);
  sharePcs(b.scopes, lists);
  const links = opsIn(lists).filter((op) => op.op === "link");
  for (const context of b.analysis.contextsOf.get(fn)!) b.result.frames.set(context, frameOf(b, links, context));
  return compacted(b.result);
}

/** The same evidence, in lists that have no spare room. */
function compacted(evidence: FnEvidence): FnEvidence {
  const { fn, shadows, slots, lists, before, after, frames, loops, epilogue } = evidence;
  const copies = new Map<Op[], Op[]>();
  for (const ops of lists) copies.set(ops, trimmed(ops));
  for (const placed of [before, after]) placed.forEach((ops, anchor) => placed.set(anchor, copies.get(ops)!));
  return {
    fn,
    shadows: trimmed(shadows),
    slots: trimmed(slots),
    lists: lists.map((ops) => copies.get(ops)!),
    before,
    after,
    frames,
    loops,
    epilogue: epilogue && copies.get(epilogue),
  };
}

function frameOf(
  { analysis, finders }: Builder,
  links: Extract<Op, { op: "link" }>[],
  context: ContextSummary,
): (Cell | undefined)[] {
  const frame = new Array<Cell | undefined>(finders.length);
  finders.forEach((finder, slot) => {
    frame[slot] =
      typeof finder === "function"
        ? finder(context)
        : analysis.cells.raising(finder.members.map(({ index }) => frame[index]).filter((cell) => cell !== undefined));
  });
  for (const link of links) {
    const to = frame[link.to.index];
    if (to) frame[link.from.index]?.leadTo(to);
  }
  return frame;
}

/** Under a policy with `catches`, every `try` ends with label code, as if it had a `finally`. */
function survey(fn: Fn, catches: boolean): { returnsValue: boolean; hasFinally: boolean } {
  const found = { returnsValue: false, hasFinally: false };
  nodesOf(fn).forEach((node) => {
    found.returnsValue ||= node.type === "Return" && node.value !== undefined;
    found.hasFinally ||= node.type === "Try" && (catches || node.finalizer !== undefined);
  });
  return found;
}

function enter(b: Builder, returnsValue: boolean): void {
  const { fn } = b.result;
  const ops = b.before(fn.body);
  const incoming = (index: number, hint: string): Term => {
    if (b.analysis.indirect.has(fn))
      return [b.slot(fn, index, ({ cells }) => (index < 0 ? cells.pc : cells.params[index]))];
    const target = b.shadow(hint);
    ops.push({ op: "receive", target, index });
    return [target];
  };
  if (fn.async) ops.push({ op: "open", site: fn, step: { at: fn.at, how: "return" } });
  b.entryPc = incoming(-1, "entry$");
  fn.params.forEach((param, index) =>
    ops.push(...declareParameter(b, param, incoming(index, `${param.name}$in`), ops)),
  );
  if (fn.rest) ops.push(...declare(b, fn.rest, NONE, fn.rest.at));
  if (!returnsValue) return;
  const bound = fn.label === b.analysis.program.policy.lattice.top ? undefined : fn.label;
  const shadow = fn.label === undefined ? b.shadow("return$") : undefined;
  b.returned = { name: fn.name, shadow, bound, sink: "result", from: -1, until: Infinity };
}

/** A plain parameter receives its label straight into its own shadow. */
function declareParameter(b: Builder, param: Binding, label: Term, earlier: Op[]): Op[] {
  const ops = declare(b, param, label, param.at);
  const [first, last] = [ops[0], earlier.at(-1)];
  if (first?.op !== "set" || last?.op !== "receive" || last.target !== label[0]) return ops;
  last.target = first.target;
  return ops.slice(1);
}

/** A scope that no decision raises uses the pc of the one around it. */
function sharePcs(scopes: Scope[], lists: Op[][]): void {
  const shared = new Map<Atom, Term>();
  const resolve = (term: Term): Term =>
    term.some((atom) => shared.has(atom)) ? join(...term.map((atom) => shared.get(atom) ?? [atom])) : term;
  for (const { pc, parent, raised } of scopes) if (!raised) shared.set(pc, parent ? resolve(parent.term) : NONE);
  const isShared = (target: Shadow): boolean => shared.has(target);
  for (const ops of lists) {
    let kept = 0;
    for (const op of ops) {
      if (op.op === "set" && isShared(op.target)) continue;
      if (op.op === "call") [op.pc, op.args, op.floor] = [resolve(op.pc), op.args.map(resolve), resolve(op.floor)];
      else if ("value" in op && op.value) op.value = resolve(op.value);
      ops[kept++] = op;
    }
    ops.length = kept;
  }
}

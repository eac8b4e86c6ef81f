import type { Cell, Cells } from "../analysis/labels/cell.ts";
import type { Analysis, ContextSummary } from "../analysis/results/model.ts";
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
import { returnedLabel, walkStatements } from "./statements.ts";
import { declare } from "./variables.ts";

/** The paper's translation: gives each function that can run its refinements, write sets and checks. */
export function insertEvidence(analysis: Analysis): Evidence {
  const evidence: Evidence = { functions: new Map(), before: new Map(), after: new Map() };
  for (const fn of analysis.program.functions) {
    if (analysis.contextsOf.has(fn))
      evidence.functions.set(fn, translate(new Builder(analysis, evidence, fn, labelOf)));
  }
  return evidence;
}

function translate(b: Builder): FnEvidence {
  const { fn, lists } = b.result;
  const called = b.analysis.contextsOf.get(fn)![0].entrances.length > 0;
  const { returnsValue, hasFinally } = survey(fn);
  if (called) enter(b, returnsValue);
  if (hasFinally || !called) b.result.epilogue = [];
  walkStatements(b, fn.body);
  const give: Op = { op: "give", value: returnedLabel(b) };
  if (called && hasFinally) lists.push((b.result.epilogue = [give]));
  else if (called) b.after(fn.body).push(give);
  const writeSets = new WriteSets((members) => b.newSlot({ members }));
  for (const finish of b.deferred) finish(writeSets);
  sharePcs(b.scopes, lists);
  const { cells, contextsOf } = b.analysis;
  for (const context of contextsOf.get(fn)!) b.result.frames.set(context, frameOf(cells, b.result, context));
  return b.result;
}

function frameOf(cells: Cells, { slots, lists }: FnEvidence, context: ContextSummary): (Cell | undefined)[] {
  const frame: (Cell | undefined)[] = [];
  for (const { cell } of slots) {
    frame.push(
      typeof cell === "function"
        ? cell(context)
        : cells.raising(cell.members.map(({ index }) => frame[index]).filter((member) => member !== undefined)),
    );
  }
  for (const op of opsIn(lists)) {
    const to = op.op === "link" && frame[op.to.index];
    if (to) frame[op.from.index]?.leadTo(to);
  }
  return frame;
}

function survey(fn: Fn): { returnsValue: boolean; hasFinally: boolean } {
  const found = { returnsValue: false, hasFinally: false };
  nodesOf(fn).forEach((node) => {
    found.returnsValue ||= node.type === "Return" && node.value !== undefined;
    found.hasFinally ||= node.type === "Try" && node.finalizer !== undefined;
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
  for (const { pc, parent, raised } of scopes) if (!raised) shared.set(pc, parent ? resolve([parent.pc]) : NONE);
  const isShared = (target: Shadow): boolean => shared.has(target);
  for (const ops of lists) {
    let kept = 0;
    for (const op of ops) {
      if (op.op === "set" && isShared(op.target)) continue;
      if (op.op === "call")
        Object.assign(op, { pc: resolve(op.pc), args: op.args.map(resolve), floor: resolve(op.floor) });
      else if ("value" in op) op.value = resolve(op.value);
      ops[kept++] = op;
    }
    ops.length = kept;
  }
}

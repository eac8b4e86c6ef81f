// Drops the declarations that no running code mentions, and the modules of which nothing is used.

import { isInert } from "./inert.ts";
import type { Binding, Fn, Program, Statement, Try } from "../core/tree.ts";
import { functionsIn, walk, type CoreNode } from "../core/walk.ts";
import type { SourceFile } from "../diagnostics/source.ts";

/** What must be used for a statement to matter. */
type Need = Binding | SourceFile;

export function dropUnused(program: Program): void {
  const { main, entries, optional } = program;
  const used = new Set<Need>();
  const waiting = new Map<Need, Statement[]>();
  const kept = new Set<Statement>();
  const handlers: NonNullable<Try["handler"]>[] = [];
  const live = new Set<Fn>();

  function use(need: Need): void {
    if (used.has(need)) return;
    used.add(need);
    for (const statement of waiting.get(need) ?? []) kept.add(statement);
  }

  function enter(fn: Fn): void {
    live.add(fn);
    for (const statement of fn.body) {
      const { file } = statement.at;
      const defined = onlyDefines(statement);
      // A label's check stays, whether or not its variable is used.
      const need =
        (defined?.label === undefined ? defined : undefined) ?? (fn === main && optional?.has(file) ? file : undefined);
      if (!need || used.has(need)) kept.add(statement);
      else if (waiting.has(need)) waiting.get(need)!.push(statement);
      else waiting.set(need, [statement]);
    }
  }

  function visit(node: CoreNode): void {
    for (const fn of functionsIn(node)) enter(fn);
    if (node.type === "Try" && node.handler && node.at.file.dependency) handlers.push(node.handler);
    if (node.type !== "Variable" && node.type !== "Assign" && node.type !== "Update") return;
    use(node.binding);
    if (node.binding.owner === main) use(node.binding.at.file);
  }

  for (const fn of [main, ...entries.map(({ fn }) => fn)]) enter(fn);
  for (const statement of kept) walk([statement], visit);

  // What a handler ignores then cannot keep the engine's errors from it. A label's check stays here too.
  for (const handler of handlers) {
    const { binding } = handler;
    if (binding && binding.label === undefined && !used.has(binding)) handler.binding = undefined;
  }
  for (const fn of live) {
    if (fn.body.every((statement) => kept.has(statement))) continue;
    fn.body = fn.body.filter((statement) => kept.has(statement));
    fn.hoisted = fn.hoisted.filter((binding) => binding.kind === "temp" || used.has(binding));
    fn.nodes = undefined;
  }
  program.functions = program.functions.filter((fn) => live.has(fn));
  program.functions.forEach((fn, id) => (fn.id = id));
}

/** The variable, if giving it a value is all that the statement does. */
function onlyDefines(statement: Statement): Binding | undefined {
  if (statement.type === "FunctionDeclaration") return statement.binding;
  if (statement.type === "Declare") return statement.value && isInert(statement.value) ? statement.binding : undefined;
  const assigned = statement.type === "Evaluate" ? statement.expression : undefined;
  return assigned?.type === "Assign" && assigned.binding.kind === "var" && isInert(assigned.value)
    ? assigned.binding
    : undefined;
}

// `try` statements. Neither a `catch` nor a `finally` runs after a stop, or after an error that may not be caught.

import type * as ES from "estree";
import type * as Core from "../core/tree.ts";
import { assign, block, declare, id, ifThen, literal, member, placed, statement, throwing, tryWith } from "./es.ts";
import { trapsOn } from "./traps.ts";
import type { Writer } from "./writer.ts";

/** What is unwinding, once the risk of the operation that was running has been weighed. */
export const judged = (w: Writer): ES.Expression =>
  w.out.callHelper("judged", w.out.name("signal"), w.out.name("boundary"), member(w.out.name("risks"), w.risk(), true));

/** An exception that is no decision may come out of a call that was running as plain code. */
export function resumeWatching(w: Writer): ES.Statement[] {
  const { analysis, settlement } = w.out.plan;
  const mayCome = analysis.exposed.has(w.fn) || analysis.rooted.has(w.fn);
  if (!w.labels || w.unwatched || !mayCome || settlement.copied.size === 0) return [];
  w.operations++;
  return [statement(assign(w.out.register("watching"), literal(true)))];
}

export function tryOf(w: Writer, node: Core.Try): ES.Statement {
  const { out } = w;
  const { block: body, handler, finalizer, at } = node;
  const audience = out.plan.analysis.audiences.get(node)!;
  const signal = (): ES.Identifier => out.name("signal");
  const caught = (): ES.Expression => {
    const weighed = audience === 2 && w.marks ? assign(signal(), judged(w)) : signal();
    return placed(out.callHelper(audience === 2 ? "caught" : "escaped", weighed), at);
  };
  let tried = w.bareStatements(body);
  const leaving = w.after(body).map(statement);
  if (leaving.length > 0) tried = [tryWith(tried, undefined, [...resumeWatching(w), ...leaving])];
  if (handler && audience > 0) {
    const receive = handler.binding ? declare("let", [[id(handler.binding.name), caught()]]) : statement(caught());
    const start = [receive, ...resumeWatching(w), ...trapsOn(w, [handler.binding])];
    tried = [tryWith(tried, [signal(), [...start, ...w.statements(handler.body)]])];
  }
  if (!finalizer) return tried.length === 1 ? tried[0] : block(tried);
  // It is cleared before the call, which could itself overflow the stack.
  const alive = (): ES.Identifier => out.name("alive");
  const revival =
    audience > 0 ? [statement(caught()), ...resumeWatching(w), statement(assign(alive(), literal(true)))] : [];
  const passing = [statement(assign(alive(), literal(false))), ...revival, throwing(signal())];
  return block([
    declare("let", [[alive(), literal(true)]]),
    tryWith(tried, [signal(), passing], [ifThen(alive(), w.statements(finalizer))]),
  ]);
}

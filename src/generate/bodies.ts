// The body of a function: monitored, plain, or a choice between the two. The engine inlines small functions and pays
// for large frames, so where it can, the choice keeps the two apart.

import type * as ES from "estree";
import { EMPTY } from "../core/lists.ts";
import type { Fn } from "../core/tree.ts";
import type { FnEvidence } from "../evidence/ops.ts";
import {
  block,
  callWith,
  declare,
  dot,
  id,
  ifThen,
  placed,
  returning,
  spread,
  statement,
  throwing,
  tryWith,
} from "./es.ts";
import { judged, resumeWatching } from "./handlers.ts";
import { Labels } from "./labels.ts";
import { trapsOn } from "./traps.ts";
import type { Writer } from "./writer.ts";

export function bodyOf(w: Writer): ES.Statement[] {
  const { out, fn } = w;
  if (!out.plan.analysis.contextsOf.has(fn)) return [placed(statement(out.callHelper("neverCalled")), fn.at)];
  const evidence = w.unwatched ? undefined : out.plan.evidence.functions.get(fn);
  let body = [...trapsOn(w, [...fn.params, fn.this]), ...(evidence ? watchedBody(w, evidence) : ownBody(w))];
  if (out.assertions) body = out.assertions.aroundBody(fn, body);
  return [...hoistedIn(w), ...body];
}

/** An engine error is judged in the function that raised it, or else marked, so that no caller takes it for its own. */
function ownBody(w: Writer): ES.Statement[] {
  const { out, fn } = w;
  const body = w.statements(fn.body);
  const resumed = out.plan.analysis.rooted.has(fn) ? resumeWatching(w) : [];
  if (!out.isTried(fn) && !out.isSealed(fn) && resumed.length === 0) return body;
  const leaving = out.isTried(fn) && w.marks ? judged(w) : out.callHelper("fatal", out.name("signal"));
  return [tryWith(body, [out.name("signal"), [...resumed, throwing(leaving)]])];
}

function watchedBody(w: Writer, evidence: FnEvidence): ES.Statement[] {
  const { out, fn } = w;
  const monitored = monitoredBody(w, evidence);
  const form = out.plan.settlement.copied.get(fn);
  if (!form || w.operations === 0) return monitored;
  const choose = (watched: ES.Statement[], plain: ES.Statement[]): ES.Statement[] => [
    ifThen(out.register("watching"), watched),
    ...plain,
  ];
  const ended = fn.body.at(-1)?.type === "Return" ? monitored : [...monitored, returning()];
  const params = fn.params.map(({ name }) => id(name));
  if (form === "twin") {
    return choose(ended, [
      returning(callWith(out.twinOf(fn), fn.rest ? [...params, spread(id(fn.rest.name))] : params)),
    ]);
  }
  const watched = form === "inline" ? ended : [returning(callAside(fn, [...hoistedIn(w), ...monitored]))];
  if (form !== "inline") w.temporaries = EMPTY;
  w.unwatched = true;
  return choose(watched, ownBody(w));
}

function monitoredBody(w: Writer, evidence: FnEvidence): ES.Statement[] {
  const labels = (w.labels = new Labels(w.out, evidence));
  const body = ownBody(w);
  const epilogue = w.run(evidence.epilogue).map(statement);
  w.labels = undefined;
  return [...labels.declarations(), ...(epilogue.length > 0 ? [tryWith(body, undefined, epilogue)] : body)];
}

/** Runs statements in a function of their own. It takes all that it needs as arguments, so nothing is captured. */
function callAside(fn: Fn, statements: ES.Statement[]): ES.Expression {
  const names = (): ES.Identifier[] => (fn.rest ? [...fn.params, fn.rest] : fn.params).map(({ name }) => id(name));
  const [params, body] = [names(), block(statements)];
  if (!fn.this) return callWith({ type: "ArrowFunctionExpression", params, body, expression: false }, names());
  return callWith(dot({ type: "FunctionExpression", params, body }, "call"), [{ type: "ThisExpression" }, ...names()]);
}

function hoistedIn(w: Writer): ES.Statement[] {
  const names = new Set([...w.fn.hoisted.map(({ name }) => name), ...w.temporaries]);
  const declarators = [...names].map((name): [ES.Identifier] => [id(name)]);
  return names.size > 0 ? [declare("var", declarators)] : [];
}

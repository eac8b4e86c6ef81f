// `await`, `yield` and `for await`.

import type * as Js from "acorn";
import * as build from "../../core/build.ts";
import { assign, branch, declare, evaluate, literal, named, variable } from "../../core/build.ts";
import type * as Core from "../../core/tree.ts";
import type { Binding, Expression, Statement } from "../../core/tree.ts";
import { walk } from "../../core/walk.ts";
import type { Context, Located } from "./context.ts";

/** Lowering moves some patterns into a function of their own, which cannot pause the one around it. */
const IN_PATTERN = "Pausing inside this pattern";

export function lowerAwait(cx: Context, argument: Expression, node: Located): Expression {
  const { fn } = cx.frame;
  if (fn.kind === "main") fn.async = true;
  return fn.async ? build.awaiting(argument, cx.at(node)) : cx.refuse("misplaced-pause", node, { what: IN_PATTERN });
}

export function lowerYield(cx: Context, node: Js.YieldExpression): Expression {
  const at = cx.at(node);
  const { async, generator } = cx.frame.fn;
  const argument = node.argument ? cx.expression(node.argument) : literal(undefined, at);
  if (!generator) return cx.refuse("misplaced-pause", node, { what: IN_PATTERN });
  if (node.delegate) return { type: "Yield", at, kind: "delegate", argument };
  return { type: "Yield", at, kind: "yield", argument: async ? build.awaiting(argument, at) : argument };
}

/** A script often ends with `main()`. Nothing follows that, so it need not count as a second task. */
export function lingerOnLast(body: Statement[]): void {
  const last = body.findLast(({ type }) => type !== "FunctionDeclaration");
  if (last?.type !== "Evaluate") return;
  const { expression } = last;
  const call = expression.type === "Unary" && expression.operator === "void" ? expression.argument : expression;
  if (call.type === "Call") last.expression = build.intrinsic("linger", [call], call.at);
}

/**
 * A `for await` as `loop`, whose body is already lowered. An async iterator and a plain one are kept in separate
 * variables, so that the analysis sees each step of the first awaited at once.
 */
export function iterateAwaiting(cx: Context, loop: Core.Loop, binding: Binding, value: Expression): Statement {
  const { at } = loop;
  const [source, method, stream, iterator, next, step] = ["source", "method", "stream", "iterator", "next", "step"].map(
    (hint) => cx.generate("const", hint, at),
  );
  const pull = cx.generate("const", "pull", at);
  const open = cx.generate("let", "open", at);
  const read = (one: Binding): Core.Variable => variable(one, at);
  const nothing = (): Expression => literal(undefined, at);
  const member = (one: Binding, name: string): Expression => build.get(read(one), named(name), at);
  const wellKnown = (name: string): Expression =>
    build.get(read(source), build.computed(build.get(build.global("Symbol", at), named(name), at)), at);
  const object = (given: Expression): Expression => build.intrinsic("requireObject", [given], at);
  const invoke = (fn: Expression, self: Binding): Expression => ({ ...build.call(fn, [], at), receiver: read(self) });
  const wait = (given: Expression): Expression => lowerAwait(cx, given, at);
  const either = (ifAsync: Expression, ifPlain: Expression): Expression =>
    build.conditional(build.binary("!=", read(method), literal(null, at), at), ifAsync, ifPlain, at);

  const closer = (self: Binding, finish: (result: Expression) => Expression, otherwise: Expression): Expression => {
    const [first, again] = cx.save(member(self, "return"));
    return build.conditional(
      build.binary("!=", first, literal(null, at), at),
      finish(invoke(again(), self)),
      otherwise,
      at,
    );
  };
  const relayed = (result: Expression): Expression =>
    wait(build.intrinsic("relayed", [build.get(object(result), named("value"), at)], at));
  const close = (): Statement =>
    evaluate(
      either(
        closer(stream, (result) => object(wait(result)), nothing()),
        closer(iterator, relayed, wait(nothing())),
      ),
    );
  const setOpen = (is: boolean): Statement => evaluate(assign(open, literal(is, at), at));

  // A `continue` must pass the statement that leaves the iterator open.
  const turn: Core.Block = { type: "Block", at, label: cx.shared.program.names.fresh("turn"), body: loop.body };
  walk(turn.body, (node) => {
    if (node.type === "Jump" && node.kind === "continue" && node.target === loop)
      Object.assign(node, { kind: "break", target: turn, labelled: true });
  });
  const error = cx.generate("let", "error", at);
  const quietly: Statement = { type: "Try", at, closing: true, block: [close()], handler: { body: [] } };
  const done = cx.generate("const", "done", at);
  const item = cx.generate("const", "item", at);
  const stop: Core.Jump = { type: "Jump", at, kind: "break", target: loop, labelled: false };
  turn.body = [declare(binding, read(item), at), ...turn.body];
  loop.body = [
    declare(step, either(object(wait(invoke(read(pull), stream))), object(invoke(read(next), iterator))), at),
    declare(done, member(step, "done"), at),
    declare(item, either(build.conditional(read(done), nothing(), member(step, "value"), at), relayed(read(step))), at),
    branch(read(done), [stop], [], at),
    declare(open, literal(true, at), at),
    {
      type: "Try",
      at,
      closing: true,
      block: [turn, setOpen(false)],
      handler: { binding: error, body: [setOpen(false), quietly, { type: "Throw", at, value: read(error) }] },
      finalizer: [branch(read(open), [close()], [], at)],
    },
  ];
  const opening: [Binding, Expression][] = [
    [source, value],
    [method, wellKnown("asyncIterator")],
    [stream, either(object(invoke(read(method), source)), nothing())],
    [iterator, either(nothing(), object(build.call(wellKnown("iterator"), [], at)))],
    [pull, either(member(stream, "next"), nothing())],
    [next, either(nothing(), member(iterator, "next"))],
  ];
  return build.block([...opening.map(([one, given]) => declare(one, given, at)), loop], at);
}

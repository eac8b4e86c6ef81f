// The iterator protocol, spelt out in core code. Closing an iterator is a call and a handler, which `ForEach` and
// `Unpack` hide; written this way, later stages see both.

import * as build from "../../core/build.ts";
import { assign, branch, declare, evaluate, literal, named, variable } from "../../core/build.ts";
import type * as Core from "../../core/tree.ts";
import type { Binding, Expression, Statement } from "../../core/tree.ts";
import { walk } from "../../core/walk.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Context } from "./context.ts";

/** The standard's Iterator Record. It is `open` while abandoning it would call `return`. */
export class Iteration {
  readonly #iterator: Binding;
  readonly #next: Binding;
  readonly #open: Binding;

  /** `keep` makes each of its variables. */
  constructor(
    private readonly cx: Context,
    private readonly at: Span,
    keep = (kind: "const" | "let", hint: string): Binding => cx.generate(kind, hint, at),
  ) {
    this.#iterator = keep("const", "iterator");
    this.#next = keep("const", "next");
    this.#open = keep("let", "open");
  }

  /** The first value of each of its variables, in order. */
  opening(source: Expression): [Binding, Expression][] {
    const { at } = this;
    const key = build.computed(build.get(build.global("Symbol", at), named("iterator"), at));
    return [
      [this.#iterator, this.#object(build.call(build.get(source, key, at), [], at))],
      [this.#next, this.#member("next")],
      [this.#open, literal(true, at)],
    ];
  }

  declarations(source: Expression): Statement[] {
    return this.opening(source).map(([binding, value]) => declare(binding, value, this.at));
  }

  isOpen(): Expression {
    return variable(this.#open, this.at);
  }

  /** Advances, and gives the value if `wanted`. An iterator that fails or ends here is not open afterwards. */
  step(wanted: boolean): Expression {
    const { cx, at } = this;
    const [advance, result] = cx.save(this.#object(this.#invoke(variable(this.#next, at))));
    const [read, value] = cx.share(wanted ? build.get(result(), named("value"), at) : literal(undefined, at));
    const deliver = build.sequence([read, this.#setOpen(true), value()], at);
    const done = build.get(result(), named("done"), at);
    return build.sequence(
      [this.#setOpen(false), advance, build.conditional(done, literal(undefined, at), deliver, at)],
      at,
    );
  }

  /** As `step`, but an iterator that has ended is left alone. */
  stepIfOpen(wanted: boolean): Expression {
    return build.conditional(this.isOpen(), this.step(wanted), literal(undefined, this.at), this.at);
  }

  /** Runs `body` for each remaining value. */
  drain(loop: Core.Loop, binding: Binding, body: Statement[]): Core.Loop {
    const { at } = this;
    const stop: Core.Jump = { type: "Jump", at, kind: "break", target: loop, labelled: false };
    const ended = build.unary("!", this.isOpen(), at);
    loop.body = [declare(binding, this.stepIfOpen(true), at), branch(ended, [stop], [], at), ...body];
    return loop;
  }

  /** An array of the remaining values. The loop has a function of its own, so that it can stand in an expression. */
  rest(): Expression {
    const { cx, at } = this;
    const fn = cx.nest("arrow", "", at, (fn) => {
      const inner = new Iteration(cx, at, (kind, hint) => cx.generate(kind === "const" ? "param" : kind, hint, at));
      const rest = cx.generate("const", "rest", at);
      const item = cx.generate("const", "item", at);
      const push = build.call(build.get(variable(rest, at), named("push"), at), [variable(item, at)], at);
      fn.params = [inner.#iterator, inner.#next];
      fn.length = 2;
      fn.body = [
        declare(inner.#open, literal(true, at), at),
        declare(rest, build.array([], at), at),
        inner.drain(endlessLoop(at), item, [evaluate(push)]),
        build.returns(variable(rest, at), at),
      ];
    });
    const drain = build.call(build.closure(fn, at), [variable(this.#iterator, at), variable(this.#next, at)], at);
    return build.conditional(this.isOpen(), build.sequence([this.#setOpen(false), drain], at), build.array([], at), at);
  }

  /** Runs `steps`, and closes the iterator however they end. */
  closeAfter(steps: Statement[], out: Statement[]): void {
    // Declarations must stay outside the `try` blocks, which would end their scope.
    let block: Statement[] = [];
    const flush = (): void => {
      if (block.length > 0) out.push(...this.#guarded(block));
      block = [];
    };
    for (const step of steps) {
      if (step.type !== "Declare") {
        block.push(step);
        continue;
      }
      const [first, value] = this.cx.share(step.value!);
      if (first !== step.value) block.push(evaluate(first));
      flush();
      out.push({ ...step, value: value() });
    }
    flush();
    out.push(this.close());
  }

  /** Closes the iterator if the block throws, or if its generator is told to return at a `yield`. */
  #guarded(block: Statement[]): Statement[] {
    const { cx, at } = this;
    const tried: Core.Try = { type: "Try", at, block, handler: this.handler() };
    let yields = false;
    if (cx.frame.fn.generator) walk(block, ({ type }) => (yields ||= type === "Yield"));
    if (!yields) return [tried];
    const [begin, unfinished] = cx.save(literal(true, at));
    block.push(evaluate(assign(unfinished().binding, literal(false, at), at)));
    return [evaluate(begin), { ...tried, finalizer: [branch(unfinished(), [this.close()], [], at)] }];
  }

  /** IteratorClose after anything but an exception. */
  close(): Statement {
    const { at } = this;
    const [first, method] = this.cx.save(this.#member("return"));
    const exists = build.binary("!=", first, literal(null, at), at);
    return branch(this.isOpen(), [branch(exists, [evaluate(this.#object(this.#invoke(method())))], [], at)], [], at);
  }

  /** IteratorClose as an expression, where only a generator can have a `return`. */
  abandon(): Expression {
    const { at } = this;
    const [first, method] = this.cx.save(this.#member("return"));
    return build.logical("&&", build.logical("&&", this.isOpen(), first, at), this.#invoke(method()), at);
  }

  /** IteratorClose after an exception, which prevails over whatever `return` does. */
  handler(closing?: boolean): Core.Try["handler"] {
    const { cx, at } = this;
    const binding = cx.generate("let", "error", at);
    const [first, method] = cx.save(this.#member("return"));
    const callable = build.binary("===", build.unary("typeof", first, at), literal("function", at), at);
    const block = [branch(callable, [evaluate(this.#invoke(method()))], [], at)];
    const close: Statement[] = [
      evaluate(this.#setOpen(false)),
      { type: "Try", at, closing, block, handler: { body: [] } },
    ];
    return {
      binding,
      body: [branch(this.isOpen(), close, [], at), { type: "Throw", at, value: variable(binding, at) }],
    };
  }

  #setOpen(open: boolean): Expression {
    return assign(this.#open, literal(open, this.at), this.at);
  }

  #member(name: string): Expression {
    return build.get(variable(this.#iterator, this.at), named(name), this.at);
  }

  #invoke(method: Expression): Expression {
    return { ...build.call(method, [], this.at), receiver: variable(this.#iterator, this.at) };
  }

  #object(value: Expression): Expression {
    return build.intrinsic("requireObject", [value], this.at);
  }
}

export const endlessLoop = (at: Span): Core.Loop => ({ type: "Loop", at, kind: "for", init: [], body: [] });

/** A `for…of` as `loop`, whose body is already lowered. */
export function iterateStepwise(cx: Context, loop: Core.Loop, binding: Binding, source: Expression): Statement {
  const { at } = loop;
  const iteration = new Iteration(cx, at);
  const statements = iteration.declarations(source);
  const block = [iteration.drain(loop, binding, loop.body)];
  // Otherwise every `await` in the body would have a handler, and so be a decision.
  const closing = cx.frame.fn.async;
  statements.push({
    type: "Try",
    at,
    closing,
    block,
    handler: iteration.handler(closing),
    finalizer: [iteration.close()],
  });
  return build.block(statements, at);
}

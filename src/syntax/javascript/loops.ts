import type * as Js from "acorn";
import * as build from "../../core/build.ts";
import type * as Core from "../../core/tree.ts";
import type { Binding, Expression, Statement } from "../../core/tree.ts";
import { hoistVariables, lowerBody } from "./blocks.ts";
import type { Context } from "./context.ts";
import { annotateVariables, lowerVariables } from "./declarations.ts";
import { endlessLoop, iterateStepwise } from "./iterators.ts";
import { bind } from "./patterns.ts";
import { assignName } from "./targets.ts";
import { iterateAwaiting } from "./waiting.ts";

type Labels = readonly string[];

/** Adds to what the loop's body already holds. */
function lowerLoopBody(cx: Context, node: Js.Statement, loop: Core.Loop | Core.ForEach, labels: Labels): void {
  loop.label = labels[0];
  cx.frame.targets.push({ labels, statement: loop });
  loop.body = lowerBody(cx, node, loop.body);
  cx.frame.targets.pop();
  cx.releaseTemps();
}

export function lowerWhile(cx: Context, node: Js.WhileStatement | Js.DoWhileStatement, labels: Labels): Statement {
  const loop = endlessLoop(cx.at(node));
  loop.kind = node.type === "WhileStatement" ? "while" : "do";
  if (loop.kind === "while") loop.test = cx.expression(node.test);
  lowerLoopBody(cx, node.body, loop, labels);
  loop.test ??= cx.expression(node.test);
  return loop;
}

export function lowerFor(cx: Context, node: Js.ForStatement, labels: Labels): Statement {
  const loop = endlessLoop(cx.at(node));
  const outer = cx.open();
  const { init } = node;
  let before: Statement[] = [];
  if (init?.type === "VariableDeclaration") before = lowerHead(cx, init, loop);
  else if (init) loop.init = [build.evaluate(cx.effect(init))];
  cx.releaseTemps();
  if (node.test) loop.test = cx.expression(node.test);
  cx.releaseTemps();
  if (node.update) loop.update = cx.effect(node.update);
  lowerLoopBody(cx, node.body, loop, labels);
  cx.scope = outer;
  return before.length > 0 ? build.block([...before, loop], loop.at) : loop;
}

/** Sets a loop's `init` from its declaration. Returns the steps that do not fit there, and so must come before it. */
function lowerHead(cx: Context, node: Js.VariableDeclaration, loop: Core.Loop): Statement[] {
  const declared = hoistVariables(cx, node);
  const steps: Statement[] = [];
  lowerVariables(cx, node, steps);
  if (steps.length === declared.length && steps.every((step) => step.type === "Declare")) {
    loop.init = build.trimmed(steps);
    return [];
  }
  if (declared.length === 0 && steps.every((step) => step.type === "Evaluate")) {
    const effects = steps.map(({ expression }) => expression);
    loop.init = [build.evaluate(build.sequence(effects, cx.at(node)))];
    return [];
  }
  // Each turn needs its own `let`s. JavaScript too copies them once before the first.
  if (node.kind === "let") {
    loop.init = declared.map((original) => {
      const copy: Binding = { ...original, captured: false, reassigned: false };
      cx.scope.names.set(original.sourceName, copy);
      return build.declare(copy, build.variable(original, original.at), original.at);
    });
  }
  return steps;
}

export function lowerForEach(cx: Context, node: Js.ForInStatement | Js.ForOfStatement, labels: Labels): Statement {
  const at = cx.at(node);
  const awaits = node.type === "ForOfStatement" && node.await;
  const kind = node.type === "ForOfStatement" ? "of" : "in";
  const [source, uninitialised] = lowerSource(cx, node);
  const outer = cx.open();
  const body: Statement[] = [];
  const binding = lowerTarget(cx, node.left, body);

  const stepwise = awaits || (kind === "of" && cx.shared.closesIterators);
  const loop: Core.Loop | Core.ForEach = stepwise
    ? { ...endlessLoop(at), body }
    : { type: "ForEach", at, kind, binding, source, body };
  lowerLoopBody(cx, node.body, loop, labels);
  cx.scope = outer;
  const result = loop.type === "Loop" ? (awaits ? iterateAwaiting : iterateStepwise)(cx, loop, binding, source) : loop;
  if (uninitialised.length === 0) return result;
  const block: Core.Block = { type: "Block", at, label: cx.shared.program.names.fresh("head"), body: [] };
  block.body = [result, { type: "Jump", at, kind: "break", target: block, labelled: true }, ...uninitialised];
  return block;
}

/** To the source, the loop's names stay uninitialised. If it mentions one, their declarations are jumped over. */
function lowerSource(cx: Context, { left, right }: Js.ForInStatement | Js.ForOfStatement): [Expression, Statement[]] {
  const outer = cx.open();
  const declared = left.type === "VariableDeclaration" ? hoistVariables(cx, left) : [];
  // Outside strict mode a `var` may have an initialiser here.
  const { id, init } = left.type === "VariableDeclaration" ? left.declarations[0] : {};
  const first =
    init && id?.type === "Identifier" ? [assignName(cx, id, cx.expression(init, id.name), cx.at(left))] : [];
  const source = build.sequence([...first, cx.expression(right)], cx.at(right));
  const mentioned = cx.scope.used ? declared : [];
  // A use is known to be too early by its place.
  for (const binding of mentioned) binding.at = cx.source.file.span(right.end);
  cx.scope = outer;
  return [source, mentioned.map((binding) => build.declare(binding, build.literal(undefined, binding.at), binding.at))];
}

/** The variable that takes each value. Any other target is given it by the steps added to `body`. */
function lowerTarget(cx: Context, left: Js.VariableDeclaration | Js.Pattern, body: Statement[]): Binding {
  const isDeclaration = left.type === "VariableDeclaration";
  const target = isDeclaration ? left.declarations[0].id : left;
  const lexical = isDeclaration && left.kind !== "var";
  if (isDeclaration) {
    hoistVariables(cx, left);
    annotateVariables(cx, left);
  }
  if (lexical && target.type === "Identifier") return cx.declared(target.name);
  const binding = cx.generate("const", "item", cx.at(target));
  cx.releaseTemps();
  bind(cx, target, build.variable(binding, binding.at), lexical ? "declare" : "assign", body);
  return binding;
}

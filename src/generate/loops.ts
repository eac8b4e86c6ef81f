import type * as ES from "estree";
import type { Declare, ForEach, Loop } from "../core/tree.ts";
import type { SettledLoop } from "../optimize/settle.ts";
import {
  assign,
  block,
  declare,
  id,
  ifThen,
  labelled,
  literal,
  logical,
  placed,
  statement,
  tryWith,
  unary,
} from "./es.ts";
import { trapsOn } from "./traps.ts";
import type { Writer } from "./writer.ts";

export function loopOf(w: Writer, node: Loop | ForEach): ES.Statement {
  w.loops++;
  const code = settlingLoop(w, node);
  w.loops--;
  return code;
}

function settlingLoop(w: Writer, node: Loop | ForEach): ES.Statement {
  const settling = w.labels && !w.unwatched ? w.out.plan.settlement.loops.get(node) : undefined;
  if (!settling)
    return labelled(
      node.label,
      header(w, node, () => turn(w, node)),
    );
  const flag = (): ES.Identifier => w.out.name("settled");
  const test = (): ES.Expression => assign(flag(), w.labels!.holds(settling.conditions));
  const start = declare("let", [[flag(), literal(false)]]);
  if (node.type === "Loop" && !node.init.some((part) => part.type === "Declare" && part.binding.captured)) {
    return block([start, ...handOver(w, node, settling, test, flag)]);
  }
  // An iteration cannot be handed to another loop, and closures can tell a copied counter apart, so each turn chooses.
  const choose = (): ES.Statement[] => [
    ifThen(
      logical("||", flag(), test()),
      plainly(w, settling, () => turn(w, node)),
      turn(w, node),
    ),
  ];
  return block([start, labelled(node.label, header(w, node, choose))]);
}

/** The monitored loop runs until it has settled, and a plain one carries on from there. */
function handOver(
  w: Writer,
  node: Loop,
  settling: SettledLoop,
  settles: () => ES.Expression,
  flag: () => ES.Identifier,
): ES.Statement[] {
  const init = initOf(w, node);
  const loop = (kind: Loop["kind"], unless?: ES.Expression): ES.Statement => {
    const test = node.test && w.value(node.test);
    const guarded = unless && test ? logical("&&", unless, test) : (unless ?? test);
    return labelled(node.label, counting(w, node, kind, undefined, guarded, turn(w, node)));
  };
  const monitored = loop(node.kind, unary("!", settles()));
  const plain = plainly(w, settling, () => [loop(node.kind === "do" ? "while" : node.kind)]);
  return [
    ...(init ? [init.type === "VariableDeclaration" ? init : statement(init)] : []),
    monitored,
    ifThen(flag(), plain),
  ];
}

function plainly(w: Writer, { calls }: SettledLoop, write: () => ES.Statement[]): ES.Statement[] {
  w.unwatched = true;
  const code = write();
  w.unwatched = false;
  if (!calls) return code;
  const watch = (on: boolean): ES.Statement => statement(assign(w.out.register("watching"), literal(on)));
  return [watch(false), tryWith(code, undefined, [watch(true)])];
}

function header(w: Writer, node: Loop | ForEach, body: () => ES.Statement[]): ES.Statement {
  if (node.type === "Loop")
    return counting(w, node, node.kind, initOf(w, node), node.test && w.value(node.test), body());
  const left = declare(node.binding.kind === "const" ? "const" : "let", [[id(node.binding.name)]]);
  const given = w.value(node.source);
  const resumes = w.out
    .factsOf(node)!
    .callees?.some((fn) => fn.generator && !fn.async && !w.out.plan.evidence.functions.has(fn));
  const source = resumes && node.kind === "of" ? w.out.callHelper("bareGenerator", given) : given;
  const turn = [...trapsOn(w, [node.binding]), ...body()];
  const parts = { left, ...(w.out.assertions?.aroundLoop(node, source, turn) ?? { right: source, body: block(turn) }) };
  return placed(
    node.kind === "of" ? { type: "ForOfStatement", await: false, ...parts } : { type: "ForInStatement", ...parts },
    node.at,
  );
}

function counting(
  w: Writer,
  node: Loop,
  kind: Loop["kind"],
  init: ES.ForStatement["init"],
  test: ES.Expression | undefined,
  statements: ES.Statement[],
): ES.Statement {
  const body = block(statements);
  if (kind === "for")
    return placed(
      { type: "ForStatement", init, test, update: node.update && w.value(node.update, false), body },
      node.at,
    );
  return placed({ type: kind === "do" ? "DoWhileStatement" : "WhileStatement", test: test!, body }, node.at);
}

function initOf(w: Writer, { init }: Loop): ES.VariableDeclaration | ES.Expression | undefined {
  const [first] = init;
  if (first?.type !== "Declare") return first && w.value(first.expression, false);
  const declarators = (init as Declare[]).map(({ binding: { name }, value }): [ES.Identifier, ES.Expression?] => [
    id(name),
    value && w.valueNamed(value, name),
  ]);
  return declare(first.binding.kind === "const" ? "const" : "let", declarators);
}

/** One turn of a loop. Where label code ends the body, a `continue` must not skip it. */
function turn(w: Writer, node: Loop | ForEach): ES.Statement[] {
  const [start, end] = [w.before(node.body).map(statement), w.after(node.body).map(statement)];
  if (end.length === 0) return [...start, ...w.bareStatements(node.body)];
  const label = { name: w.out.shadowName("turn", w.bodyLabels.size).name, used: false };
  w.bodyLabels.set(node, label);
  const body = w.bareStatements(node.body);
  w.bodyLabels.delete(node);
  return [...start, ...(label.used ? [labelled(label.name, block(body))] : body), ...end];
}

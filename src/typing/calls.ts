import type * as Core from "../core/tree.ts";
import type { Fn } from "../core/tree.ts";
import { describeResult, variableSink, type Context } from "./context.ts";
import type { Pc } from "./flows.ts";
import { isMath, typeOfKey } from "./objects.ts";
import { BOTTOM, labelled, UNKNOWN, type Type } from "./types.ts";

export function typeOfCall(cx: Context, node: Core.Call | Core.New | Core.SuperCall, pc: Pc | undefined): Type {
  const { types } = cx;
  if (node.type === "SuperCall") {
    checkArguments(cx, cx.known.callee(node.home.heritage), node.args, pc);
    return UNKNOWN;
  }
  const { callee } = node;
  let chooser: Type;
  if (callee.type !== "Get" || callee.object.type === "Super") chooser = cx.typeOf(callee, pc);
  else chooser = types.join(cx.typeOf(callee.object, pc), typeOfKey(cx, callee.key, pc));

  const fn = cx.known.callee(callee);
  const args = checkArguments(cx, fn, node.args, pc);
  if (node.type === "Call" && isPureMath(callee)) return args;
  if (node.type === "New" || fn?.label === undefined) return types.through(chooser);
  // The callee is certain, so its variable being `?` hides nothing.
  const result = labelled(fn.label, fn.at, describeResult(fn));
  return chooser.label === "?" ? result : types.join(result, chooser);
}

const isPureMath = (callee: Core.Expression): boolean =>
  callee.type === "Get" && isMath(callee.object) && callee.key.kind === "name" && callee.key.name !== "random";

/** Checks each argument against its parameter, where that is known. Gives the join of them all. */
function checkArguments(cx: Context, fn: Fn | undefined, args: Core.Call["args"], pc: Pc | undefined): Type {
  const { types, flows } = cx;
  let params = fn?.params ?? [];
  let all = BOTTOM;
  for (const [index, arg] of args.entries()) {
    if (arg.type === "Spread") {
      const list = cx.typeOf(arg.argument, pc);
      // Of lists, only an export's arguments have a label for each position.
      for (const [offset, param] of arg.argument.type === "Receive" ? params.slice(index).entries() : []) {
        flows.require(types.part(list, String(offset)), undefined, variableSink(param), param.at);
      }
      params = [];
      all = types.join(all, types.through(list));
      continue;
    }
    const type = cx.typeOf(arg, pc);
    if (params[index]?.label !== undefined) flows.require(type, undefined, variableSink(params[index]), arg.at);
    all = types.join(all, type);
  }
  return all;
}

export function typeOfIntrinsic(cx: Context, { name, args }: Core.Intrinsic, pc: Pc | undefined): Type {
  const { types } = cx;
  const copies = name === "copy" || name === "release" || name === "snapshot";
  let all = BOTTOM;
  for (const arg of args) {
    const type = cx.typeOf(arg, pc);
    all = types.join(all, copies ? types.deep(type) : type);
  }
  return name === "omit" || name === "describe" ? types.through(all) : all;
}

/** The paper's Out. The promise of an async host function has no label of its own, unless it is `awaited` at once. */
export function typeOfSend(cx: Context, node: Core.Send, pc: Pc | undefined, awaited = false): Type {
  const { to, label, value, at } = node;
  const host = to.kind === "host" ? to.port.host : undefined;
  const sent = cx.typeOf(value, pc);
  cx.flows.require(sent, host?.pure ? undefined : pc, { label, name: describeChannel(to) }, at);
  if (to.kind !== "host") return BOTTOM;
  if (host?.async && !awaited) return UNKNOWN;
  const result = labelled(to.port.labels, at, `the result of \`host.${to.port.name}\``);
  return host?.pure && sent.label !== 0 ? cx.types.through(cx.types.join(result, sent)) : result;
}

export function typeOfAwait(cx: Context, { argument }: Core.Await, pc: Pc | undefined): Type {
  return argument.type === "Send" ? typeOfSend(cx, argument, pc, true) : cx.types.through(cx.typeOf(argument, pc));
}

function describeChannel(to: Core.Send["to"]): string {
  switch (to.kind) {
    case "output":
      return "the output";
    case "console":
      return "the console";
    case "host":
      return `\`host.${to.port.name}\``;
    case "reply":
      return `the result of the export "${to.port.name}"`;
  }
}

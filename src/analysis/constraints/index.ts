import type { Context } from "../graph/nodes.ts";
import { NOTHING } from "../heap/values.ts";
import { valuesOf } from "./expressions.ts";
import { constrainAll } from "./statements.ts";
import { Visitor, type Setting } from "./visitor.ts";
import { constrainEnd } from "./waiting.ts";

/** Adds the constraints of a function's body in one context. */
export function constrainContext(setting: Setting, context: Context): void {
  const v = new Visitor(setting, context, valuesOf);
  const { fn } = context;
  for (const param of fn.rest ? [...fn.params, fn.rest] : fn.params) v.write(param, NOTHING, param.at);
  if (setting.catches) context.exit.failing = v.failing();
  constrainAll(v, fn.body);
  if (context.coroutine) constrainEnd(v, context.coroutine);
}

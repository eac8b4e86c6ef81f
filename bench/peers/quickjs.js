// QuickJS compiled to WebAssembly: a sandbox, with no control of flows.

import { getQuickJS } from "quickjs-emscripten";
import { plainSource } from "../support/modes.js";

export async function runner(kernel) {
  const context = (await getQuickJS()).newContext();
  const program = context.unwrapResult(
    context.evalCode(`() => {
      const outputs = [];
      ${plainSource(kernel)}(() => 1, (label, value) => outputs.push([label, value]), (value) => value);
      return outputs;
    }`),
  );
  return () => context.unwrapResult(context.callFunction(program, context.undefined)).consume(context.dump);
}

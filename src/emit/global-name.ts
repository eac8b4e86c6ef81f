import { isVariableName } from "../core/names.ts";
import { quote } from "./text.ts";

/** The script's `var` would replace these, under the runtime, the program and the rest of the page. */
const BUILT_IN =
  /^(globalThis|undefined|NaN|Infinity|console|Object|Function|Array(Buffer)?|Boolean|Number|String|Symbol|BigInt|Math|JSON|Date|RegExp|Reflect|Proxy|Promise|DataView|(Weak)?(Map|Set)|(Aggregate|Eval|Range|Reference|Syntax|Type|URI)?Error|(Big)?(Int|Uint|Float)\d+(Clamped)?Array|parse(Int|Float)|is(NaN|Finite)|(en|de)codeURI(Component)?|window|self|document|location|top|name)$/;

/** Why the `script` target cannot define a global of this name. */
export function globalNameProblem(name: string): string | undefined {
  if (!isVariableName(name)) return `The global name ${quote(name)} is not a valid JavaScript variable name.`;
  return BUILT_IN.test(name) ? `The global name ${quote(name)} is already that of a built-in.` : undefined;
}

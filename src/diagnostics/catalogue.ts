import { analysisCodes } from "./codes/analysis.ts";
import { commonJsCodes } from "./codes/commonjs.ts";
import { exportCodes } from "./codes/exports.ts";
import { flowCodes } from "./codes/flow.ts";
import { javascriptCodes } from "./codes/javascript.ts";
import { monitorCodes } from "./codes/monitor.ts";
import { policyCodes } from "./codes/policy.ts";
import { runtimeCodes } from "./codes/runtime.ts";
import { typescriptCodes } from "./codes/typescript.ts";
import { whileCodes } from "./codes/while.ts";
import type { Entry } from "./entry.ts";

/** Every diagnostic code. It feeds both the messages and the manual's page on them. */
export const catalogue = {
  ...javascriptCodes,
  ...commonJsCodes,
  ...typescriptCodes,
  ...exportCodes,
  ...whileCodes,
  ...policyCodes,
  ...flowCodes,
  ...analysisCodes,
  ...monitorCodes,
  ...runtimeCodes,
};

export type Code = keyof typeof catalogue;
export type Details<C extends Code> = (typeof catalogue)[C] extends Entry<infer D> ? D : never;

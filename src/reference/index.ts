// The paper's semantics for `.while` programs, rule by rule and with full intervals. It shares the parser with the
// compiler and nothing that concerns flows, so that each can be tested against the other. It runs in a browser.

export { MONITOR_NAMES, type MonitorName } from "./monitors/names.ts";
export { pairWhile, type PairedExecution, type PairedStep, type PairOptions } from "./pair.ts";
export { isPair, project, SIDES, type Paired, type Side } from "./paired/values.ts";
export type { Execution, Place, Prepared, State, Step } from "./steps.ts";
export { traceWhile, type TraceOptions } from "./trace.ts";

// Which parts of the runtime a program calls for. Each answer may err towards yes.

import type { Linked } from "../../runtime/instance.ts";
import type { Program } from "../core/tree.ts";
import { nodesOf, type CoreNode } from "../core/walk.ts";
import { runtimeFor, type Features } from "./runtime.ts";
import type { Unit } from "../generate/unit.ts";

/** `code` is the printed program, where a mention of one of the boundary's methods counts as a use. */
export function featuresOf(
  { helpers, program }: Unit,
  { ports, lattice, lines, packed }: Linked,
  code: string,
  methods: string[],
): Features {
  const needed = runtimeFor([...helpers.keys()], {}, methods);
  const staticLabels = ports.some((port) => port.labels !== undefined);
  const tasks = helpers.has("openTasks");
  const hostFailures = ports.some((port) => port.throws !== undefined);
  return {
    cells: ports.some(({ slot }) => slot?.some((id) => id >= 0)),
    layouts: ports.some(({ slot }) => slot && slot[1] >= 0),
    staticLabels,
    keyedLabels: ports.some((port) => typeof port.labels === "object"),
    principals: lattice.principals,
    wrappedLines: lines.includes(";"),
    packed: packed !== undefined,
    outputs: /\boutput\b/.test(code),
    console: /(?<!Math\.)\blog\b/.test(code),
    urls: mentions(program, "URL"),
    intl: mentions(program, "Intl"),
    spreads: code.includes("..."),
    privates: code.includes(".#") || /#\S+ in /.test(code),
    hostCalls: ports.some((port) => port.kind === "host"),
    exports: ports.some((port) => port.kind === "export"),
    exportedData: ports.some((port) => port.data),
    throws: tasks || hostFailures || needed.has("Thrown"),
    stops: staticLabels || needed.has("Stop") || helpers.has("linger"),
    mishaps: tasks || hostFailures || needed.has("Mishap"),
    caps: program.policy.catches !== 0,
    hostFailures,
    tasks,
    taskLabels: helpers.has("TaskHeap"),
    generators: helpers.has("startGenerator"),
    monitoredGenerators: helpers.has("TaskHeap") || helpers.has("SelfCheck"),
    streams: helpers.has("startStream"),
    timers:
      needed.has("Timer") ||
      needed.has("programPerformance") ||
      helpers.has("programQueueMicrotask") ||
      needed.has("Handle"),
    logicalTime: program.policy.time === "logical",
    selfCheck: helpers.has("SelfCheck"),
    ...objectKindsOf(program),
    // The runtime's own objects have prototypes and private fields, and it gives the program errors.
    ...(tasks && { prototypes: true, errors: true, privates: true }),
  };
}

/** The code need not name such a global, since a replacement may stand in its place. */
const mentions = ({ functions }: Program, prefix: string): boolean =>
  functions.some((fn) => nodesOf(fn).some((node) => node.type === "Global" && node.name.startsWith(prefix)));

/** Globals that give nothing but primitives and the kinds of data that may enter a program. */
const DATA_GLOBAL = /^(Math|JSON|Array|Map|Set|Date|BigInt|\w+\d+(Clamped)?Array|[a-z]\w+)$/;

/** Keys that lead from data to other kinds of object: iterators, matches' groups, buffers and prototypes. */
const UNUSUAL_KEY = /^(keys|values|entries|matchAll|buffer|prototype|__proto__|constructor)$/;

/** Methods that may make an object with no prototype, or one of a constructor that they are given. */
const MAKING_KEY = /^(match|exec|replace|replaceAll|call|apply|bind)$/;

function objectKindsOf({ functions, entries }: Program): Pick<Features, "regExps" | "errors" | "prototypes"> {
  const kinds = { regExps: false, errors: false, prototypes: functions.some((fn) => fn.arguments) };
  // `Number(text)` and `Number.isInteger` give primitives, but another mention of the name might be constructed.
  const harmless = new Set<CoreNode>();
  const visit = (node: CoreNode): void => {
    if (node.type === "Call") harmless.add(node.callee);
    if (node.type === "Get") harmless.add(node.object);
    if (node.type === "RegExp" || (node.type === "Global" && node.name === "RegExp")) kinds.regExps = true;
    if (node.type === "Global" ? node.name.endsWith("Error") : node.type === "Try" && node.handler?.binding) {
      kinds.errors = kinds.prototypes = true;
    }
    kinds.prototypes ||= isUnusual(node, harmless);
  };
  // An entry catches only to describe.
  const generated = new Set(entries.map((entry) => entry.fn));
  for (const fn of functions) if (!generated.has(fn)) nodesOf(fn).forEach(visit);
  return kinds;
}

function isUnusual(node: CoreNode, harmless: Set<CoreNode>): boolean {
  switch (node.type) {
    case "Class":
      return true;
    case "Object":
      return node.bare;
    case "New":
      return node.callee.type !== "Global";
    case "Global":
      return /^(Number|String|Boolean)$/.test(node.name) ? !harmless.has(node) : !DATA_GLOBAL.test(node.name);
    case "Call":
      return node.callee.type === "Get" && node.callee.key.kind === "computed";
    case "Put":
      return node.key.kind === "name" && node.key.name === "__proto__";
    case "Get":
      return node.key.kind === "name" && (UNUSUAL_KEY.test(node.key.name) || MAKING_KEY.test(node.key.name));
    default:
      return false;
  }
}

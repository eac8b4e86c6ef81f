import type * as ES from "estree";
import { PROVIDED } from "../analysis/builtins/table.ts";
import type { Plan } from "../optimize/index.ts";
import { bodyOf } from "./bodies.ts";
import { generatorOf } from "./coroutines.ts";
import { array, block, call, declare, dot, id, literal, returning, statement, texts, verbatim } from "./es.ts";
import { expressionOf } from "./expressions.ts";
import { methodOf } from "./functions.ts";
import { manifestOf } from "./manifest.ts";
import { Output } from "./output.ts";
import { statementsOf } from "./statements.ts";
import { dataOf, graphText, risksText } from "./tables.ts";
import type { PrintAhead, Unit } from "./unit.ts";
import { Writer } from "./writer.ts";

const TASK_HELPERS = [
  ...PROVIDED.values(),
  "nowSafely",
  "dateText",
  "dateSafely",
  "dateTimeFormatSafely",
  "formatToPartsSafely",
  "startAsync",
  "linger",
];

/** Turns the core tree, and what is left of its evidence, into the function that runs one instance. */
export function generate(plan: Plan, printAhead: PrintAhead): Unit {
  const out = new Output(plan, printAhead);
  const { program, layout, places } = out;
  const w = new Writer(out, program.main, { expression: expressionOf, statements: statementsOf, body: bodyOf });
  let main = [...w.body(), returning(array(program.entries.map(({ fn }) => methodOf(w, fn))))];
  if (program.main.async)
    main = [returning(out.callHelper("startAsync", out.waits.of(program.main), call(generatorOf([], main))))];
  out.requireTraps();
  const tables = out.assertions?.tables() ?? [];
  if (out.catches.length > 0)
    tables.push(declare("const", [[out.name("catches"), verbatim(JSON.stringify(out.catches))]]));
  if (out.hasUsed("risks")) tables.push(declare("const", [[out.name("risks"), verbatim(risksText(out))]]));
  for (const [name, wait] of out.waits.constants.values())
    tables.push(declare("const", [[id(name), verbatim(dataOf(wait))]]));
  const checks = [...absenceChecks(out), ...exposure(out)];
  const manifest = manifestOf(plan, layout, places, (fn) => out.isWaitingEntry(fn));
  const hasTasks = out.hasUsed("tasks") || TASK_HELPERS.some((name) => out.helpers.has(name));
  const marksCells = manifest.ports.some(({ slot }) => slot.some((number) => number >= 0));
  const hasHeap = marksCells || out.hasUsed("heap") || out.hasUsed("cells");
  if (hasHeap) {
    const graph = layout.graph((cell) => (plan.reports.has(cell) ? places.ofCheck(cell) : undefined));
    tables.push(
      declare("const", [[out.name("graph"), verbatim(graphText(out, hasTasks ? layout.withTasks(graph) : graph))]]),
    );
  }
  const body: ES.FunctionDeclaration = {
    type: "FunctionDeclaration",
    id: out.name("program"),
    params: [out.name("boundary")],
    body: block([...(out.assertions?.preamble() ?? []), ...preamble(out, hasHeap, hasTasks, checks), ...main]),
  };
  return { program, body, tables, helpers: out.helpers, manifest, optimized: plan.optimized };
}

function preamble(out: Output, hasHeap: boolean, hasTasks: boolean, checks: ES.Statement[]): ES.Statement[] {
  const code: ES.Statement[] = [];
  const heap = (): ES.Identifier => out.name("heap");
  if (hasHeap) {
    const made: ES.Expression = {
      type: "NewExpression",
      callee: out.helper(hasTasks ? "TaskHeap" : "Heap"),
      arguments: [out.name("graph")],
    };
    code.push(
      declare("const", [
        [heap(), made],
        [out.name("cells"), dot(heap(), "cells")],
      ]),
    );
  }
  if (hasTasks) {
    const given = [hasHeap ? heap() : literal(undefined), ...(out.assertions ? [out.name("selfCheck")] : [])];
    code.push(declare("const", [[out.name("tasks"), out.callHelper("openTasks", ...given)]]));
  }
  // `var`, so that the engine need not check that they are initialised.
  const watching = out.hasUsed("watching") && out.name("watching").name;
  if (out.registers.size > 0)
    code.push(
      declare(
        "var",
        [...out.registers].map((name) => [id(name), literal(name === watching ? true : 0)]),
      ),
    );
  for (const [{ raw, cooked }, name] of out.strings) {
    const quasi: ES.TemplateLiteral = {
      type: "TemplateLiteral",
      quasis: raw.map((text, index) => ({
        type: "TemplateElement",
        tail: index === raw.length - 1,
        value: { raw: text, cooked: cooked[index] },
      })),
      expressions: raw.slice(1).map(() => literal(0)),
    };
    code.push(
      declare("const", [[id(name), { type: "TaggedTemplateExpression", tag: out.helper("templateStrings"), quasi }]]),
    );
  }
  return [...code, ...checks, statement(call(dot(out.name("boundary"), "open"), ...(hasHeap ? [heap()] : [])))];
}

function exposure(out: Output): ES.Statement[] {
  const { members, replacements } = out.plan.analysis.reflection;
  const given = [array(members.map(texts)), array(replacements.map((name) => out.helper(name)))];
  return members.length > 0 ? [statement(out.callHelper("expose", ...given))] : [];
}

/** One check for each list of keys. Outside data may be of many kinds, which then share a list. */
function absenceChecks(out: Output): ES.Statement[] {
  const lists = new Map<string, { owners: string[]; keys: string[] }>();
  for (const [owner, keys] of out.plan.analysis.assumedAbsent) {
    const text = JSON.stringify(keys);
    lists.set(text, { owners: [...(lists.get(text)?.owners ?? []), owner], keys });
  }
  return [...lists.values()].map(({ owners, keys }) =>
    statement(out.callHelper("requireAbsent", texts(owners), texts(keys))),
  );
}

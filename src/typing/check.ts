// Gradual label checking: the paper's typing rules over the core tree, for both languages. It rejects only what the
// static labels already show to be wrong. Anything that involves `?` passes here, and is left to the monitor.

import { Chains } from "../core/chains.ts";
import type { Program } from "../core/tree.ts";
import type { Diagnostics } from "../diagnostics/diagnostic.ts";
import type { Context } from "./context.ts";
import { typeOf } from "./expressions.ts";
import { Flows } from "./flows.ts";
import { Known } from "./known.ts";
import { checkStatements } from "./statements.ts";
import { Types, type Type } from "./types.ts";

export function checkTypes(program: Program, diagnostics: Diagnostics): void {
  const { lattice } = program.policy;
  const types = new Types(lattice.top);
  const flows = new Flows(lattice, types, diagnostics);
  const known = new Known(program);
  const chains = new Chains<Type>();
  // Each function starts at the bottom pc: its callers' are known only at run time.
  for (const fn of program.functions) {
    const cx: Context = {
      fn,
      types,
      known,
      flows,
      temps: new Map(),
      typeOf: (node, pc) => chains.visit(node, (link) => typeOf(cx, link, pc)),
      check: (body, pc) => checkStatements(cx, body, pc),
    };
    cx.check(fn.body, undefined);
  }
  flows.report(program.files);
}

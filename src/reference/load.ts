import type { Diagnostics } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/source.ts";
import { checkWhile } from "../syntax/while/check.ts";
import { parseWhile } from "../syntax/while/parse.ts";
import type { WhileProgram } from "../syntax/while/tree.ts";
import { Order } from "./order.ts";
import { contextOf, typeSource } from "./source-typing.ts";
import type { Command, Context } from "./terms.ts";
import { translate } from "./translate.ts";

export interface Loaded {
  source: WhileProgram;
  order: Order;
  context: Context;
  command: Command;
}

/** Parses, types and translates. With `typed` off, as the flow-sensitive monitors need, no flow is rejected. */
export function load(file: SourceFile, diagnostics: Diagnostics, typed = true): Loaded | undefined {
  const source = parseWhile(file, diagnostics);
  if (!source || !checkWhile(source, diagnostics)) return undefined;
  const order = new Order(source.lattice.chains.map((chain) => chain.map(({ text }) => text)));
  if (typed) typeSource(source, order, diagnostics);
  if (diagnostics.failed) return undefined;
  return { source, order, context: contextOf(source, order), command: translate(source, order, typed) };
}

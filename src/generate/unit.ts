import type { BlockStatement, FunctionDeclaration, Node, Statement } from "estree";
import type { Manifest } from "../../runtime/contract.ts";
import type { Program } from "../core/tree.ts";
import type { Span } from "../diagnostics/source.ts";

/** A generated node, with the source that it maps to. Generated trees may share nodes. */
export type Placed<N extends Node = Node> = N & { at?: Span };

/** Trades a finished body for a stand-in that only the printer can read, so that its tree need not be kept. */
export type PrintAhead = (body: BlockStatement) => BlockStatement;

/** A program ready to be wrapped for a target. */
export interface Unit {
  program: Program;
  /** The runtime's `Body`. */
  body: FunctionDeclaration;
  /** Tables that all instances share, declared beside the body. */
  tables: Statement[];
  /** The runtime's exports that the body and tables use, each with the name by which they know it. */
  helpers: Map<string, string>;
  manifest: Manifest;
  /** Otherwise it is meant to be read. */
  optimized: boolean;
}

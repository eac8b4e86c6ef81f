import type * as Js from "acorn";
import type { UnsupportedForm } from "../../diagnostics/codes/typescript.ts";
import type { Scope } from "./scopes.ts";
import type { Node } from "./tree.ts";

export type Statement = Js.Statement | Js.ModuleDeclaration;

/** One file on its way from TypeScript to JavaScript. */
export interface Reduction {
  readonly text: string;
  scope: Scope;
  /** Reduces what is neither a statement nor a class member. The node is changed, and may be replaced. */
  expression<T extends Js.AnyNode = Js.Expression>(node: Node): T;
  /** Reduces a statement to any number of them. */
  statement(node: Node): Statement[];
  /** Reduces the statements of a block, in the current scope. */
  statements(nodes: Node[]): Statement[];
  within<T>(scope: Scope, reduce: () => T): T;
  /** A name that is nowhere in the file. */
  fresh(hint: string): string;
  /** Lets the comments before `from` stand before `to`, too or instead, for the sake of a `@label` among them. */
  carryComments(from: Js.Node, to: Js.Node, keep: boolean): void;
  refuse(form: UnsupportedForm, node: Js.Node): void;
}

/** An error that the parser lets through. */
export const syntaxError = (message: string, { start }: Js.Node): SyntaxError =>
  Object.assign(new SyntaxError(message), { pos: start });

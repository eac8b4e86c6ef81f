// The body of a lazy module is a function, its loader. Each request calls it, and a later stage makes it run once.

import * as build from "../../core/build.ts";
import type { Binding, Expression, Fn, Program } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";

interface Loader {
  binding: Binding;
  fn: Fn;
}

/** A lazy module that something may ask for. */
export interface Demand {
  loader: Loader;
  /** Of a CommonJS file: holds its `module` once it has started. */
  record?: Binding;
  /** Of a CommonJS file that is imported: takes its exports, once. */
  facade?: Loader;
}

/** Its body is empty so far. */
export function newLoader(program: Program, loads: Fn["loads"], at: Span): Loader {
  const fn = Object.assign(build.newFn(program.functions, "arrow", program.main, "", at), { single: true, loads });
  return { binding: build.newGlobal(program, "const", "load", at), fn };
}

/** Runs the loader unless it has been started, and then gives `value`. */
export const afterLoading = ({ binding }: Loader, value: Expression, at: Span): Expression =>
  build.sequence([build.call(build.variable(binding, at), [], at), value], at);

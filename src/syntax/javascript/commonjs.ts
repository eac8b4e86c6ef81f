// The body of a CommonJS file, with what Node's wrapper gives it.

import type * as Js from "acorn";
import * as build from "../../core/build.ts";
import { literal, named, variable } from "../../core/build.ts";
import type * as Core from "../../core/tree.ts";
import type { Binding, Expression, Statement } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import { assignedExports } from "./assigned.ts";
import { hoistBlockFunctions, hoistLexical } from "./blocks.ts";
import type { Context } from "./context.ts";
import { DEFAULT, markerNamed } from "./link.ts";
import { memberName, propertyName } from "./names.ts";
import { valueOf } from "./references.ts";
import { isBinding, varNames, type Meaning } from "./scope.ts";
import { saysStrict } from "./sloppy.ts";
import { requestOf } from "./survey.ts";

/** Lowers the file into the current function. `record` is where others find its `module`. */
export function lowerCommonJs(cx: Context, record: Binding, isMain: boolean): void {
  const { fn } = cx.frame;
  const { body } = fn;
  const at = cx.source.file.span(0, cx.source.file.text.length);
  const local = (kind: Binding["kind"], name: string): Binding => build.newBinding(kind, name, fn, at);
  const wrapper = { module: local("let", "module"), exports: local("let", "exports") };
  cx.wrapper = { ...wrapper };
  // The function that is handed it may come first in the text.
  if (cx.source.handsRequire) cx.wrapper.require = build.newGlobal(cx.shared.program, "var", "require", at);
  cx.sloppy = !saysStrict(cx.source.body);
  const filename = pathInPackage(cx.source.file.name);
  const dirname = filename.slice(0, filename.lastIndexOf("/")) || "/";
  const given = new Map<string, Meaning>([
    ...Object.entries(wrapper),
    ["require", { kind: "require" }],
    ["__filename", { kind: "constant", value: filename }],
    ["__dirname", { kind: "constant", value: dirname }],
  ]);
  for (const [name, meaning] of given) cx.scope.names.set(name, meaning);

  const properties: Record<string, Expression> = { exports: object({}, at) };
  if (cx.source.inspectsModule) {
    const text = (value: string): Expression => literal(value, at);
    Object.assign(properties, {
      id: text(isMain ? "." : filename),
      path: text(dirname),
      filename: text(filename),
      loaded: literal(false, at),
      children: build.array([], at),
      paths: build.array([], at),
      parent: isMain ? literal(null, at) : object({}, at),
    });
  }
  body.push(
    build.declare(wrapper.module, build.assign(record, object(properties, at), at), at),
    build.declare(wrapper.exports, build.get(variable(wrapper.module, at), named("exports"), at), at),
  );
  const start = body.length;

  const statements = linkMarkers(cx, cx.source.body);
  hoistLexical(cx, statements);
  for (const id of varNames(statements)) {
    const earlier = cx.scope.names.get(id.name);
    if (earlier && isBinding(earlier)) continue;
    const binding = cx.declare("var", id);
    fn.hoisted.push(binding);
    if (earlier) body.push(build.evaluate(build.assign(binding, valueOf(cx, earlier, id), at)));
  }
  hoistBlockFunctions(cx, statements, given);
  for (const statement of statements) cx.statement(statement, body);
  if (cx.source.inspectsModule && !isMain)
    body.push(build.evaluate(build.put(variable(record, at), named("loaded"), literal(true, at), at)));
  cx.module.assigned = assignedExports(body.slice(start), wrapper);
  if (cx.wrapper.this) body.splice(start, 0, build.declare(cx.wrapper.this, variable(wrapper.exports, at), at));
}

/** A path that is the same on every machine: from the innermost `node_modules`, or else the file's name alone. */
function pathInPackage(name: string): string {
  const segments = name.split(/[\\/]/);
  return `/${segments.slice(segments.lastIndexOf("node_modules")).join("/")}`;
}

function object(values: Record<string, Expression>, at: Span): Expression {
  const properties = Object.entries(values).map(([name, value]): Core.Property => ({
    type: "Property",
    at,
    kind: "init",
    key: named(name),
    value,
  }));
  return { type: "Object", at, properties, bare: false };
}

/** Gives meaning to the names that the top level takes from `require("penstock")`, and returns its other statements. */
function linkMarkers(cx: Context, body: Js.Program["body"]): Js.Program["body"] {
  return body.map((node) => {
    if (node.type !== "VariableDeclaration") return node;
    const declarations = node.declarations.filter((declarator) => {
      const markers = markersOf(declarator);
      for (const [name, meaning] of markers ?? []) cx.module.scope.parent!.names.set(name, meaning);
      return !markers;
    });
    return declarations.length === node.declarations.length ? node : { ...node, declarations };
  });
}

function markersOf({ id, init }: Js.VariableDeclarator): [name: string, meaning: Meaning][] | undefined {
  const isMarkers = (node: Js.AnyNode | null | undefined): boolean => requestOf(node) === "penstock";
  let pairs: [target: Js.AnyNode, meaning: Meaning | undefined][];
  if (init?.type === "MemberExpression" && isMarkers(init.object)) pairs = [[id, markerNamed(memberName(init))]];
  else if (!isMarkers(init)) return undefined;
  else if (id.type !== "ObjectPattern") pairs = [[id, { kind: "markers" }]];
  else {
    pairs = id.properties.map((part) =>
      part.type === "Property" ? [part.value, markerNamed(propertyName(part.key, part.computed))] : [part, undefined],
    );
  }
  const found = pairs.flatMap(([target, meaning]): [string, Meaning][] =>
    target.type === "Identifier" && meaning ? [[target.name, meaning]] : [],
  );
  return found.length === pairs.length ? found : undefined;
}

/** The steps that give an importer `module.exports`, and the properties that it has at that time. */
export function takeExports(exports: Expression, taken: ReadonlyMap<string, Binding>, at: Span): Statement[] {
  const whole = taken.get("default")!;
  const steps: Expression[] = [build.assign(whole, exports, at)];
  for (const [name, binding] of taken) {
    if (binding === whole) continue;
    if (name === DEFAULT) {
      const member = (key: string): Expression => build.get(variable(whole, at), named(key), at);
      const isCompiled = build.logical("&&", variable(whole, at), member("__esModule"), at);
      steps.push(build.assign(binding, build.conditional(isCompiled, member("default"), variable(whole, at), at), at));
      continue;
    }
    const has = build.callStatic("Object", "hasOwn", [variable(whole, at), literal(name, at)], at);
    const value = build.get(variable(whole, at), build.computed(literal(name, at)), at);
    steps.push(build.logical("&&", has, build.assign(binding, value, at), at));
  }
  return steps.map((step) => build.evaluate(step));
}

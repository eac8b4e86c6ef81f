import { Parser, type AnyNode, type Comment, type Expression, type Options, type Program } from "acorn";
import { limits } from "../../core/limits.ts";
import type { Names } from "../../core/names.ts";
import type { Diagnostics } from "../../diagnostics/diagnostic.ts";
import type { SourceFile } from "../../diagnostics/source.ts";
import { parseTypeScript, type Typed } from "../typescript/index.ts";
import { isTypeScriptName } from "../typescript/parser.ts";
import { childrenOf } from "../typescript/tree.ts";
import { NameList } from "./name-list.ts";
import { propertyName } from "./names.ts";

/**
 * `return` may close an iterator, `Symbol.iterator` may define one, and `exports` is the mark of CommonJS. A generator
 * counts as `*`, and one with a `finally` as `return` too. `async`, `await` and `then` count as `Promise`.
 */
export type Word = "return" | "Symbol" | "iterator" | "exports" | "*" | "Promise" | "AbortSignal";

const WORDS: ReadonlyMap<unknown, Word> = new Map<string, Word>([
  ["Symbol", "Symbol"],
  ["exports", "exports"],
  ["Promise", "Promise"],
  ["then", "Promise"],
  ["AbortSignal", "AbortSignal"],
  ["AbortController", "AbortSignal"],
]);

/** `commonjs` is a sloppy script that may `return` at its top level. */
export type Format = "module" | "commonjs" | "json";

/** A file's tree, and what lowering must know of the whole file before it starts. */
export interface Parsed {
  format: Format;
  body: Program["body"];
  comments: Comment[];
  /** Which of the telling words it has, as a name or a string. */
  words: Set<Word>;
  /** The name of each getter and setter; `undefined` stands for a computed one. */
  accessors: (string | undefined)[];
  /** Where each `super(…)` starts. */
  superCalls: number[];
  /** Where the first parameter or argument that is past the limit starts. */
  excess?: number;
  typed?: Typed;
}

const NAME_LISTS = ["lexical", "var", "functions"] as const;
const LONG_LIST = 100;

/** The parameters of the function that Node wraps CommonJS in, which `let`, `const` and `class` may not declare again. */
const WRAPPER_PARAMS = ["exports", "require", "module", "__filename", "__dirname"];
/** Acorn's `BIND_VAR`. */
const AS_VAR = 1;

/** The methods that acorn offers to plugins, which its types leave out. */
interface Extensible extends Parser {
  finishNode(node: AnyNode, type: string): AnyNode;
  start: number;
  nextToken(): void;
  currentScope(): Record<(typeof NAME_LISTS)[number], string[] | NameList>;
  declareName(name: string, kind: number, at: number): void;
  parseExpression(): Expression;
}

const isAccessor = ({ kind }: { kind: string }): boolean => kind === "get" || kind === "set";

/** A well-known symbol names no field that is written with a name. */
const isOfSymbol = (key: AnyNode): boolean =>
  key.type === "MemberExpression" && key.object.type === "Identifier" && key.object.name === "Symbol";

/** Takes notes on each node as it is finished, which saves a walk over the tree. */
class Surveyor extends (Parser as unknown as new (options: Options, text: string) => Extensible) {
  #lastFinally = -1;

  constructor(
    text: string,
    readonly parsed: Parsed,
    readonly names: Names,
  ) {
    const sourceType = parsed.format === "commonjs" ? "commonjs" : "module";
    super({ ecmaVersion: "latest", sourceType, onComment: parsed.comments }, text);
    if (sourceType === "commonjs") for (const name of WRAPPER_PARAMS) this.declareName(name, AS_VAR, 0);
  }

  /** Acorn's own handler compiles a regular expression with no stack left, which can kill the process. */
  catchStackOverflow<T>(parse: () => T): T {
    return parse();
  }

  /** Without this, parsing is quadratic in the number of names in one scope. */
  override declareName(name: string, kind: number, at: number): void {
    const scope = this.currentScope();
    for (const key of NAME_LISTS) {
      const list = scope[key];
      if (Array.isArray(list) && list.length > LONG_LIST) scope[key] = new NameList(list);
    }
    super.declareName(name, kind, at);
  }

  override finishNode(unfinished: AnyNode, type: string): AnyNode {
    return this.#note(super.finishNode(unfinished, type));
  }

  /** Takes the same notes on a tree that it did not parse. */
  review(node: AnyNode): void {
    for (const child of childrenOf(node)) this.review(child as AnyNode);
    this.#note(node);
  }

  #note(node: AnyNode): AnyNode {
    const { parsed } = this;
    switch (node.type) {
      case "Identifier":
        this.names.reserve(node.name);
        if (WORDS.has(node.name)) parsed.words.add(WORDS.get(node.name)!);
        this.#mayBeKey(node.name);
        break;
      case "PrivateIdentifier":
        this.names.reserve(node.name);
        break;
      case "Literal":
        this.#mayBeKey(node.value);
        break;
      case "TemplateElement":
        this.#mayBeKey(node.value.cooked);
        break;
      case "MethodDefinition":
        if (isAccessor(node) && !isOfSymbol(node.key)) parsed.accessors.push(propertyName(node.key, node.computed));
        break;
      case "CallExpression":
        if (node.callee.type === "Super") parsed.superCalls.push(node.start);
        this.#count(node.arguments);
        break;
      case "NewExpression":
        this.#count(node.arguments);
        break;
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression":
        this.#count(node.params);
        if (node.async) parsed.words.add("Promise");
        if (node.generator) parsed.words.add("*");
        if (node.generator && !node.async && this.#lastFinally > node.start) parsed.words.add("return");
        break;
      case "AwaitExpression":
      case "ImportExpression":
        parsed.words.add("Promise");
        break;
      case "TryStatement":
        if (node.finalizer) this.#lastFinally = node.start;
        break;
      case "Property":
        if (isAccessor(node)) parsed.accessors.push(propertyName(node.key, node.computed));
        // In JSON this key is plain data, as it is in JavaScript only when computed.
        if (parsed.format === "json" && node.key.type === "Literal" && node.key.value === "__proto__")
          node.computed = true;
        break;
    }
    return node;
  }

  #mayBeKey(text: unknown): void {
    if (text === "return" || text === "iterator") this.parsed.words.add(text);
  }

  #count(list: AnyNode[]): void {
    if (list.length > limits.arguments) this.parsed.excess ??= list[limits.arguments].start;
  }
}

/** Firefox has its own error for this. */
export const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError || (error instanceof Error && error.name === "InternalError");

/** Where parsing stopped, and the reason, which a stack overflow lacks. */
interface Failure {
  offset: number;
  reason?: string;
}

/**
 * Parses a file, JSON as a module with a default export, and reserves every name in it. An ambiguous file is settled
 * as Node settles it: it is CommonJS unless it parses only as a module.
 */
export function parse(
  file: SourceFile,
  format: Format | "ambiguous",
  names: Names,
  diagnostics: Diagnostics,
): Parsed | undefined {
  if (file.text.length > limits.fileSize) {
    diagnostics.report("file-too-large", file.span(0), { limit: limits.fileSize });
    return undefined;
  }
  const isGuess = format === "ambiguous" && !isTypeScriptName(file.name);
  const result = isGuess ? parseEither(file, names) : parseAs(file, format, names);
  if ("offset" in result) {
    const at = file.span(Math.min(result.offset, file.text.length));
    if (result.reason === undefined) diagnostics.report("nested-too-deeply", at, {});
    else diagnostics.report("syntax-error", at, { reason: result.reason });
  } else if (result.excess !== undefined) {
    diagnostics.report("too-many-arguments", file.span(result.excess), { limit: limits.arguments });
  } else {
    for (const [form, { start, end }] of result.typed?.refusals ?? []) {
      diagnostics.report("unsupported-typescript", file.span(start, end), { form });
    }
    return result;
  }
  return undefined;
}

const LOOKS_LIKE_MODULE = /^(?:import|export)\b/m;

function parseEither(file: SourceFile, names: Names): Parsed | Failure {
  // The guess only saves parsing a module twice.
  let module = LOOKS_LIKE_MODULE.test(file.text) ? parseAs(file, "module", names) : undefined;
  if (module && "body" in module && module.body.some(({ type }) => /^(?:Import|Export)/.test(type))) return module;
  const script = parseAs(file, "commonjs", names);
  if ("body" in script) return script;
  module ??= parseAs(file, "module", names);
  // The reading that got further is the one that the author meant.
  return "body" in module || module.offset >= script.offset ? module : script;
}

function parseAs(file: SourceFile, given: Format | "ambiguous", names: Names): Parsed | Failure {
  const format = given === "ambiguous" ? "module" : given;
  const parsed: Parsed = { format, body: [], comments: [], words: new Set(), accessors: [], superCalls: [] };
  const parser = new Surveyor(file.text, parsed, names);
  try {
    if (isTypeScriptName(file.name)) {
      // Notes are taken once the types are gone, since a word in a type must not change what a program means.
      Object.assign(parsed, parseTypeScript(file, given === "module"));
      for (const node of parsed.body) parser.review(node);
    } else parsed.body = format === "json" ? parseJson(parser) : parser.parse().body;
    return parsed;
  } catch (error) {
    if (isStackOverflow(error)) return { offset: parser.start };
    if (!(error instanceof SyntaxError)) throw error;
    const { message, pos = parser.start } = error as Error & { pos?: number };
    return { offset: pos, reason: message.replace(/ \(\d+:\d+\)$/, "") };
  }
}

function parseJson(parser: Surveyor): Program["body"] {
  parser.nextToken();
  const declaration = parser.parseExpression();
  // The tree has the places, but acorn accepts far more than JSON.
  JSON.parse(parser.input);
  return [{ type: "ExportDefaultDeclaration", start: declaration.start, end: declaration.end, declaration }];
}

import { Parser, type AnyNode, type Comment, type Expression, type Options, type Program } from "acorn";
import { limits } from "../../core/limits.ts";
import type { Names } from "../../core/names.ts";
import type { Diagnostics } from "../../diagnostics/diagnostic.ts";
import type { SourceFile } from "../../diagnostics/source.ts";
import { NameList } from "./name-list.ts";
import { propertyName, SYMBOL } from "./names.ts";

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

/** A file's tree, and what lowering must know of the whole file before it starts. */
export interface Parsed {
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
}

const NAME_LISTS = ["lexical", "var", "functions"] as const;
const LONG_LIST = 100;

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

/** Takes notes on each node as it is finished, which saves a walk over the tree. */
class Surveyor extends (Parser as unknown as new (options: Options, text: string) => Extensible) {
  #lastFinally = -1;

  constructor(
    text: string,
    readonly parsed: Parsed,
    readonly names: Names,
    readonly json: boolean,
  ) {
    super({ ecmaVersion: "latest", sourceType: "module", onComment: parsed.comments }, text);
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
    const node = super.finishNode(unfinished, type);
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
        if (isAccessor(node)) parsed.accessors.push(propertyName(node.key, node.computed) ?? SYMBOL);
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
        parsed.words.add("Promise");
        break;
      case "TryStatement":
        if (node.finalizer) this.#lastFinally = node.start;
        break;
      case "Property":
        if (isAccessor(node)) parsed.accessors.push(propertyName(node.key, node.computed));
        // In JSON this key is plain data, as it is in JavaScript only when computed.
        if (this.json && node.key.type === "Literal" && node.key.value === "__proto__") node.computed = true;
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

/** Parses a module, or JSON as a module with a default export, and reserves every name in it. */
export function parse(file: SourceFile, json: boolean, names: Names, diagnostics: Diagnostics): Parsed | undefined {
  if (file.text.length > limits.fileSize) {
    diagnostics.report("file-too-large", file.span(0), { limit: limits.fileSize });
    return undefined;
  }
  const parsed: Parsed = { body: [], comments: [], words: new Set(), accessors: [], superCalls: [] };
  const parser = new Surveyor(file.text, parsed, names, json);
  try {
    parsed.body = json ? parseJson(parser) : parser.parse().body;
    if (parsed.excess === undefined) return parsed;
    diagnostics.report("too-many-arguments", file.span(parsed.excess), { limit: limits.arguments });
    return undefined;
  } catch (error) {
    if (!(error instanceof SyntaxError) && !isStackOverflow(error)) throw error;
    const { message, pos = parser.start } = error as Error & { pos?: number };
    const at = file.span(Math.min(pos, file.text.length));
    if (isStackOverflow(error)) diagnostics.report("nested-too-deeply", at, {});
    else diagnostics.report("syntax-error", at, { reason: message.replace(/ \(\d+:\d+\)$/, "") });
    return undefined;
  }
}

function parseJson(parser: Surveyor): Program["body"] {
  parser.nextToken();
  const declaration = parser.parseExpression();
  // The tree has the places, but acorn accepts far more than JSON.
  JSON.parse(parser.input);
  return [{ type: "ExportDefaultDeclaration", start: declaration.start, end: declaration.end, declaration }];
}

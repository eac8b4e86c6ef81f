// ESTree to text, with astring. Every override of its generator is here. Some correct what it prints; the rest wrap each
// node to note where it starts, and to set very deep subtrees aside, so that no tree can overflow the stack.

import * as astring from "astring";
import type * as ES from "estree";
import type { Span } from "../diagnostics/source.ts";
import { Marks, Text } from "./buffers.ts";
import { dataText, isHazardous, quote, templateText } from "./text.ts";
import type { Placed } from "../generate/unit.ts";

export interface Printed {
  code: string;
  marks: Marks;
  /** Declarations that the code needs in an enclosing scope. */
  constants: string[];
}

interface State {
  indentLevel: number;
  output: Printer;
  write(text: string): void;
}

type Write<N = ES.Node> = (this: Writers, node: N, state: State) => void;
type Writers = { [T in ES.Node["type"]]: Write<Extract<ES.Node, { type: T }>> };

// astring's types omit this export.
const { EXPRESSIONS_PRECEDENCE } = astring as unknown as { EXPRESSIONS_PRECEDENCE: Record<string, number> };
const base = astring.GENERATOR as unknown as Writers;

/** Below members and calls, so that `(a?.b).c` and `(a?.b)()` keep their parentheses. */
const precedence = { ...EXPRESSIONS_PRECEDENCE, ChainExpression: EXPRESSIONS_PRECEDENCE.Literal };

const MAX_DEPTH = 250;

/** Deeper code is not indented further, or a long `else if` chain would grow quadratically. */
const MAX_INDENT = 40;

const OPEN_ENDED = /^(If|For|ForIn|ForOf|While|Labeled|With)Statement$/;

function write(writers: Writers, node: ES.Node, state: State, before = "", after = ""): void {
  state.write(before);
  (writers[node.type] as Write).call(writers, node, state);
  state.write(after);
}

/** `NaN`, `Infinity` and `undefined` are variables that a program may shadow, so they are spelt without those names. */
function literalText(node: ES.Literal): string {
  if ("regex" in node && node.regex) {
    const { pattern, flags } = node.regex;
    // An escape inside the literal would change its `source`.
    return isHazardous(pattern) ? `new /(?:)/.constructor(${quote(pattern)}, "${flags}")` : `/${pattern}/${flags}`;
  }
  const value: unknown = node.value;
  if ("bigint" in node || typeof value === "bigint")
    return `${typeof value === "bigint" ? value : (node as ES.BigIntLiteral).bigint}n`;
  if (typeof value === "string") return quote(value);
  if (typeof value !== "number") return value === undefined ? "(void 0)" : String(value);
  if (!Number.isFinite(value)) return `(${Math.sign(value) || 0} / 0)`;
  return Object.is(value, -0) ? "-0" : String(value);
}

const isNegative = (node: ES.Node | null | undefined): node is ES.Literal =>
  node?.type === "Literal" && typeof node.value !== "string" && literalText(node)[0] === "-";

/** A negative literal is really a negation, and needs the same parentheses. */
const negation = (node: ES.Literal): ES.UnaryExpression => ({
  type: "UnaryExpression",
  operator: "-",
  prefix: true,
  argument: { type: "Identifier", name: literalText(node).slice(1) },
});

/** Only a name, a string or an unsigned finite number can be written as a key without brackets. */
const isUnwritableKey = (key: ES.Node): boolean =>
  key.type === "Literal" && typeof key.value !== "string" && !/^\d/.test(literalText(key));

const corrections: Partial<Writers> = {
  // A tag sees the raw text, which therefore cannot be escaped. A hazardous one gets its strings from a constant.
  TaggedTemplateExpression(node, state) {
    const { quasis, expressions } = node.quasi;
    const raw = quasis.map(({ value }) => value.raw);
    if (!raw.some(isHazardous)) {
      const isPlain = node.tag.type === "Identifier" || node.tag.type === "MemberExpression";
      write(this, node.tag, state, isPlain ? "" : "(", isPlain ? "" : ")");
      return writeTemplate(this, raw, expressions, state);
    }
    const { templates, constants, freshName } = state.output;
    if (!templates.has(node)) {
      templates.set(node, freshName("strings"));
      const cooked = dataText(quasis.map(({ value }) => value.cooked ?? undefined));
      const strings = `Object.defineProperty(${cooked}, "raw", { value: Object.freeze(${dataText(raw)}) })`;
      constants.push(`const ${templates.get(node)} = Object.freeze(${strings});`);
    }
    const args: ES.Expression[] = [{ type: "Identifier", name: templates.get(node)! }, ...expressions];
    write(this, { type: "CallExpression", callee: node.tag, arguments: args, optional: false }, state, "(", ")");
  },
  Literal(node, state) {
    state.write(literalText(node));
  },
  TemplateLiteral({ quasis, expressions }, state) {
    const parts = quasis.map(({ value }) =>
      typeof value.cooked === "string" ? templateText(value.cooked) : value.raw,
    );
    writeTemplate(this, parts, expressions, state);
  },
  UnaryExpression(node, state) {
    const argument = isNegative(node.argument) ? negation(node.argument) : node.argument;
    base.UnaryExpression.call(
      this,
      node.prefix && argument === node.argument ? node : { ...node, prefix: true, argument },
      state,
    );
  },
  BinaryExpression(node, state) {
    const { operator, left } = node;
    base.BinaryExpression.call(
      this,
      operator === "**" && isNegative(left) ? { ...node, left: negation(left) } : node,
      state,
    );
  },
  ClassDeclaration(node, state) {
    const { superClass } = node;
    base.ClassDeclaration.call(
      this,
      isNegative(superClass) ? { ...node, superClass: negation(superClass) } : node,
      state,
    );
  },
  // Without parentheses, `({ a } = b)` as an arrow's body would be a block.
  AssignmentExpression(node, state) {
    const opensWithBrace = node.left.type === "ObjectPattern";
    if (opensWithBrace) state.write("(");
    base.AssignmentExpression.call(this, node, state);
    if (opensWithBrace) state.write(")");
  },
  // A bare string could become a directive.
  ExpressionStatement(node, state) {
    const { expression } = node;
    const isString = expression.type === "Literal" && typeof expression.value === "string";
    if (isString && !("directive" in node)) write(this, expression, state, "(", ");");
    else if (expression.type === "AssignmentExpression") write(this, expression, state, "", ";");
    else base.ExpressionStatement.call(this, node, state);
  },
  // An `else` would attach to an `if` at the end of the first arm.
  IfStatement(node, state) {
    const dangles = node.alternate && OPEN_ENDED.test(node.consequent.type);
    const consequent: ES.Statement = dangles ? { type: "BlockStatement", body: [node.consequent] } : node.consequent;
    base.IfStatement.call(this, dangles ? { ...node, consequent } : node, state);
  },
  Property(node, state) {
    const { key, value } = node as ES.Property;
    if (!node.computed && isUnwritableKey(key)) return base.Property.call(this, { ...node, computed: true }, state);
    const name = key.type === "Identifier" ? key.name : undefined;
    if (!node.shorthand || (value.type === "Identifier" && value.name === name))
      return base.Property.call(this, node, state);
    // Spelt out, a shorthand `__proto__` would set the prototype.
    const safeKey = name === "__proto__" ? { computed: true, key: { type: "Literal", value: name } as const } : {};
    base.Property.call(this, { ...node, shorthand: false, ...safeKey }, state);
  },
};

function writeTemplate(writers: Writers, parts: string[], expressions: ES.Expression[], state: State): void {
  state.write(`\`${parts[0]}`);
  expressions.forEach((expression, index) => write(writers, expression, state, "${", `}${parts[index + 1]}`));
  state.write("`");
}

/** A subtree, printed on its own and then spliced in at `offset` of the job that met it. */
interface Job {
  offset: number;
  node: ES.Node;
  indent: number;
  around: Span | undefined;
  text: string;
  marks: Marks;
  inner: Job[];
}

const jobFor = (node: ES.Node, offset: number, indent: number, around?: Span): Job => ({
  offset,
  node,
  indent,
  around,
  text: "",
  marks: new Marks(),
  inner: [],
});

/** The state of one printing, which astring hands to every writer as its output. */
class Printer extends Text {
  readonly freshName: (hint: string) => string;
  readonly constants: string[] = [];
  readonly templates = new Map<ES.Node, string>();
  readonly jobs: Job[];
  job: Job;
  /** The span of the nearest node that has one. */
  around: Span | undefined;
  depth = 0;

  constructor(root: Job, freshName: Printer["freshName"]) {
    super();
    this.freshName = freshName;
    this.jobs = [(this.job = root)];
  }

  setAside(node: ES.Node, indent: number): void {
    const { length, around } = this;
    const job = jobFor(node, length, indent, around);
    this.jobs.push(job);
    this.job.inner.push(job);
    // A placeholder, after which the code around it carries on.
    if (around) this.job.marks.add(length + 1, around, false);
    this.write(" ");
  }
}

function tracked(type: string, writer: Write): Write {
  const isCall = type === "CallExpression" || type === "NewExpression";
  const isFunction = type.endsWith("FunctionExpression");
  const startsLine = !/Expression$|^Identifier$|^Literal$/.test(type);
  return function (node, state) {
    const { output, indentLevel } = state;
    if (output.depth === MAX_DEPTH) return output.setAside(node, indentLevel);
    const { length: offset, around: outer } = output;
    const { marks } = output.job;
    const own = (node as Placed).at;
    const around = (output.around = own ?? outer);
    if (around) {
      const last = marks.spans.length - 1;
      if (last < 0 || marks.offsets[last] !== offset) {
        // A part of what was just marked needs no mark of its own, unless it may start a line.
        if (own || startsLine || last < 0 || marks.spans[last] !== around) marks.add(offset, around, own !== undefined);
      } else if (own && (isCall || !marks.exact[last])) {
        // Of nodes that start together, a call is what a stack frame means.
        marks.spans.pop();
        marks.add(offset, own, true);
      }
    }
    state.indentLevel = Math.min(indentLevel, MAX_INDENT);
    output.depth++;
    writer.call(this, node, state);
    output.depth--;
    state.indentLevel = indentLevel;
    // The line on which a function ends carries on with the code around it.
    if (isFunction && around && /^(BlockStatement|PrintedBlock)$/.test((node as ES.Function).body.type))
      marks.add(output.length - 1, around, false);
    output.around = outer;
  };
}

const writers = Object.entries({ ...base, ...corrections }) as [string, Write][];
const generator = Object.fromEntries([
  ...writers.map(([type, writer]) => [type, tracked(type, writer)]),
  ["PrintedBlock", paste],
]);

/** `freshName` gives a name that nothing in the tree uses. */
export function print(root: ES.Node, freshName: (hint: string) => string, indent = 0): Printed {
  const output = new Printer(jobFor(root, 0, indent), freshName);
  for (const job of output.jobs) {
    output.job = job;
    output.around = job.around;
    const options = { generator, expressionsPrecedence: precedence, startingIndentLevel: job.indent, output };
    astring.generate(job.node, options as never);
    job.text = output.take();
  }
  const { code, marks } = splice(output.jobs[0]);
  return { code, marks, constants: output.constants };
}

/** The stand-in for a block. The generator never looks inside a body that it has handed over. */
interface PrintedBlock {
  type: "PrintedBlock";
  printed: Printed;
}

/** Gives a stand-in that prints as the block would, and takes far less memory. */
export function printAhead(block: ES.BlockStatement): ES.BlockStatement {
  const printed = print(block, () => {
    throw new Error("A tagged template must be declared outside the program's functions.");
  });
  printed.marks.trim();
  return { type: "PrintedBlock", printed } satisfies PrintedBlock as never;
}

/** Writes what was printed ahead, indented to suit its place. */
function paste({ printed: { code, marks } }: PrintedBlock, { output, indentLevel }: State): void {
  const indent = "  ".repeat(Math.min(indentLevel, MAX_INDENT));
  let shift = output.length;
  let lineEnd = code.indexOf("\n");
  for (let index = 0; index < marks.spans.length; index++) {
    const offset = marks.offsets[index];
    for (; lineEnd >= 0 && lineEnd < offset; lineEnd = code.indexOf("\n", lineEnd + 1)) shift += indent.length;
    output.job.marks.add(offset + shift, marks.spans[index], marks.exact[index] === 1);
  }
  output.write(code.split("\n").join(`\n${indent}`));
}

function splice(root: Job): Omit<Printed, "constants"> {
  if (root.inner.length === 0) return { code: root.text, marks: root.marks };
  let code = "";
  const marks = new Marks();
  const open = [{ job: root, inner: 0, mark: 0, copied: 0 }];
  for (let top = open.at(-1); top; top = open.at(-1)) {
    const { text, inner, marks: own } = top.job;
    const next = inner.at(top.inner++);
    const end = next?.offset ?? text.length;
    for (; top.mark < own.spans.length && own.offsets[top.mark] <= end; top.mark++)
      marks.add(own.offsets[top.mark] + code.length - top.copied, own.spans[top.mark], own.exact[top.mark] === 1);
    code += text.slice(top.copied, end);
    if (next) {
      top.copied = next.offset + 1;
      open.push({ job: next, inner: 0, mark: 0, copied: 0 });
    } else {
      open.pop();
    }
  }
  return { code, marks };
}

// The core language: the small part of JavaScript to which both front ends lower. Names are resolved, modules are
// linked, and patterns, defaults, optional chains, compound assignments and instance fields are spelt out, so that
// each node does one thing. Every node prints as ordinary JavaScript. No node appears twice in a tree, since later
// stages key their facts by node.

import type { BinaryOperator, LogicalOperator } from "estree";
import type { Refusal } from "../diagnostics/diagnostic.ts";
import type { SourceFile, Span } from "../diagnostics/source.ts";
import type { DataLabels, Gradual, HostPolicy, Label, Policy } from "../policy/types.ts";
import type { Names } from "./names.ts";

export interface Program {
  policy: Policy;
  /** The top level of every module, in evaluation order. */
  main: Fn;
  /** Every function, `main` and the entries included, indexed by `id`. */
  functions: Fn[];
  /** One generated function per export, nested in `main`. It calls the export and replies to the host. */
  entries: Entry[];
  /** Indexed by `id`. */
  ports: Port[];
  files: SourceFile[];
  names: Names;
  /** Holds the global object, if the program uses it. */
  world?: Binding;
  /** Whether it asks about its surroundings. */
  probes?: boolean;
  /** The modules that matter only if something of theirs is used. */
  optional?: ReadonlySet<SourceFile>;
  /** Whether every iteration that may stop early is spelt out, because closing an iterator may run code. */
  closesIterators?: boolean;
}

/** A way for data to enter: an input, a host function's result, or an export's list of arguments. */
export interface Port {
  id: number;
  kind: "input" | "host" | "export";
  name: string;
  /** For an export, keyed by argument index, with `*` as `?`. */
  labels: DataLabels;
  /** For a host function. */
  host?: HostPolicy;
  /** Its first use. */
  at: Span;
}

/** Only a function and data can cross to the host. */
export type ExportKind = "function" | "data" | "class" | "opaque";

/**
 * Body: `try { t = copy(f(...Receive)) } catch (e) { return Reply(threw, describe(e)) } return Reply(t)`. In a program
 * that has promises, the call is awaited. For data, a read of the variable takes the call's place.
 */
export interface Entry {
  /** A `probe` only returns the export, so that the analysis can say what it is. It is never generated. */
  kind: "function" | "data" | "probe";
  port: Port;
  returns: Gradual;
  /** The export's parameter names, for the declaration file. */
  params: string[];
  fn: Fn;
}

export interface Binding {
  /**
   * A `temp` is made by the front end, is never captured, and is dead again by the end of the source statement that
   * sets it. A `self` is the name that a function or class expression has inside itself.
   */
  kind: "let" | "const" | "var" | "param" | "function" | "self" | "temp" | "this" | "arguments" | "new.target";
  /** The name to print: no other binding captures a reference to it. */
  name: string;
  /** The name as written, for messages. */
  sourceName: string;
  owner: Fn;
  /** Whether a function other than its owner mentions it. */
  captured: boolean;
  /** Whether any `Assign` or `Update` targets it. */
  reassigned: boolean;
  /** Set on a class's `self` that a function in its `extends` clause mentions, and so reaches without the class. */
  exposed?: boolean;
  /** Its static label; absent for `?`. */
  label?: Label;
  /** The initial interval of a `?` variable of a `.while` program. */
  interval?: { low: Label; high: Label };
  at: Span;
}

export interface Fn {
  id: number;
  kind: "main" | "function" | "arrow" | "method" | "constructor";
  parent?: Fn;
  /** Set on `main` too if it awaits. */
  async?: boolean;
  generator?: boolean;
  /** Whether all its calls share one calling context, as suits the body of a module, which runs once. */
  single?: boolean;
  /** Set on the body of a lazy module. `main` declares it, and each call of it is the first part of a `Sequence`. */
  loads?: "module" | "commonjs";
  /** Its `name` property in plain JavaScript, whether written or inferred; empty if none, or if a computed key. */
  name: string;
  /** Plain names: defaults and patterns are the first statements of the body. */
  params: Binding[];
  rest?: Binding;
  /** Its `length` property in plain JavaScript. */
  length: number;
  /** Each of these is present only if mentioned (a constructor always has `this`). Arrows use an outer function's. */
  this?: Binding;
  arguments?: Binding;
  newTarget?: Binding;
  /** Outside strict mode, the constant that the program means by `this`. Only its declaration mentions the real one. */
  receiver?: Binding;
  self?: Binding;
  /** The `var` and `temp` bindings, which the printed function declares at its top. */
  hoisted: Binding[];
  body: Statement[];
  /** Kept by `nodesOf`. */
  nodes?: (Expression | Statement | Spread | Super)[];
  /** The static label of its result. */
  label?: Label;
  at: Span;
}

interface Node<T extends string> {
  type: T;
  at: Span;
}

export type Expression =
  | Literal
  | RegExpLiteral
  | Template
  | TemplateStrings
  | Variable
  | Global
  | Unary
  | Binary
  | Logical
  | Conditional
  | Sequence
  | Assign
  | Update
  | Unpack
  | Get
  | Put
  | Delete
  | HasPrivate
  | Call
  | New
  | SuperCall
  | Intrinsic
  | ArrayLiteral
  | ObjectLiteral
  | Closure
  | Class
  | Await
  | Yield
  | Cast
  | Receive
  | Send;

/** `undefined`, `NaN` and `Infinity` included. */
export interface Literal extends Node<"Literal"> {
  value: string | number | bigint | boolean | null | undefined;
  /** Set on the fixed answer to a question about the surroundings, such as `typeof window`. */
  probed?: boolean;
}
export interface RegExpLiteral extends Node<"RegExp"> {
  pattern: string;
  flags: string;
}
/** One expression of a template. Each is turned into text before the next is evaluated, so a longer one is a chain. */
export interface Template extends Node<"Template"> {
  /** Set when this continues a longer template: the text so far. */
  prefix?: Template;
  head: string;
  expression: Expression;
  tail: string;
}
/** The first argument of a tagged template, which lowers to a `Call`. */
export interface TemplateStrings extends Node<"TemplateStrings"> {
  raw: string[];
  /** `null` where an escape is malformed. */
  cooked: (string | null)[];
}
export interface Variable extends Node<"Variable"> {
  binding: Binding;
  /** Set where a test has shown which of the `KINDS` it may hold. */
  kinds?: number;
  /** Set where a UMD wrapper asks about `module` or `exports`, which should still be objects. */
  probed?: boolean;
}
/** A name that nothing declares. The analysis refuses those outside the table of built-ins. */
export interface Global extends Node<"Global"> {
  name: string;
}
export interface Unary extends Node<"Unary"> {
  operator: "-" | "+" | "!" | "~" | "typeof" | "void";
  argument: Expression;
}
export interface Binary extends Node<"Binary"> {
  operator: BinaryOperator;
  left: Expression;
  right: Expression;
}
export interface Logical extends Node<"Logical"> {
  operator: LogicalOperator;
  left: Expression;
  right: Expression;
}
export interface Conditional extends Node<"Conditional"> {
  test: Expression;
  consequent: Expression;
  alternate: Expression;
}
export interface Sequence extends Node<"Sequence"> {
  expressions: Expression[];
}
/** `x += e` is `x = x + e`, `x ||= e` is `x || (x = e)`, and `var x = e` is `x = e`. */
export interface Assign extends Node<"Assign"> {
  binding: Binding;
  value: Expression;
}
export interface Update extends Node<"Update"> {
  binding: Binding;
  operator: "++" | "--";
  prefix: boolean;
}
/** `[a, , b, ...rest] = source`, into temporaries. Its own value is never used. */
export interface Unpack extends Node<"Unpack"> {
  targets: (Binding | null)[];
  rest?: Binding;
  source: Expression;
}

export type Key =
  | { kind: "name"; name: string }
  /** `id` is the same for every mention of one class's `#name`. `name` has no `#`. */
  | { kind: "private"; name: string; id: symbol }
  | { kind: "computed"; expression: Expression };
export type PrivateKey = Extract<Key, { kind: "private" }>;

/** Only as the object of a `Get`. In an object literal it counts as `static`. */
export interface Super extends Node<"Super"> {
  home: Class | ObjectLiteral;
  static: boolean;
  this: Variable;
}
export interface Get extends Node<"Get"> {
  object: Expression | Super;
  key: Key;
  /** Set on a pattern's first read: how the engine starts to say that the source is missing. */
  complaint?: string;
  /** As `Variable.probed`, of `module.exports`. */
  probed?: boolean;
}
export interface Put extends Node<"Put"> {
  object: Expression;
  key: Key;
  value: Expression;
  /**
   * Set when this initialises an instance field in its constructor. `define` says that an assignment would not do,
   * because the program has an accessor of that name or the name is `__proto__`; the value of the node is then unused.
   */
  field?: { label?: Label; define: boolean };
  /** Set outside strict mode, where a write that the object refuses does nothing. */
  sloppy?: boolean;
}
export interface Delete extends Node<"Delete"> {
  object: Expression;
  key: Key;
  /** As `Put.sloppy`. The result is then `false`. */
  sloppy?: boolean;
}
export interface HasPrivate extends Node<"HasPrivate"> {
  key: PrivateKey;
  object: Expression;
}
export interface Spread extends Node<"Spread"> {
  argument: Expression;
}
/** A method call when the callee is a `Get`. */
export interface Call extends Node<"Call"> {
  callee: Expression;
  /** `this` for a callee that has already been read, as in `a.b?.()`. Evaluated after the callee. */
  receiver?: Variable;
  args: (Expression | Spread)[];
}
export interface New extends Node<"New"> {
  callee: Expression;
  args: (Expression | Spread)[];
}
export interface SuperCall extends Node<"SuperCall"> {
  home: Class;
  this: Binding;
  args: (Expression | Spread)[];
}

/** A call to the runtime function of that name. */
export interface Intrinsic extends Node<"Intrinsic"> {
  name:
    /** (value): a fresh tree for the host; runs getters. */
    | "copy"
    /** (value): a fresh tree of the kinds that may enter a program, for `declassify`; runs getters. */
    | "release"
    /** (array): look-alike copies for the console; runs none of the program's code. */
    | "snapshot"
    /** (thrown value): its text; runs none of the program's code. */
    | "describe"
    /** (object, ...keys): the rest of an object pattern. Keys are already converted. Throws on null or undefined. */
    | "omit"
    /** (value): converts an object to a property key, so that it happens once; leaves a primitive alone. */
    | "toKey"
    /** (value): the value, or an engine error if it is not an object; for the spelt-out iterator protocol. */
    | "requireObject"
    /** (value): passes an item of a plain iterator through a promise, as `for await` does. */
    | "relayed"
    /** (value): the top level's last statement, whose promise is as good as awaited. */
    | "linger"
    /** (this, global object): what `this` is outside strict mode. */
    | "coerceThis"
    /** (message): ends the run, in place of what is unsupported. */
    | "trap"
    /** (): ends the run, in place of an arm that constants make dead. */
    | "unreached"
    /** `.while` only, on primitives: (name, input, default) checks an initial value's base type. */
    | "initialBool"
    | "initialInt"
    /** `.while` only: (value) fails on overflow; (a, b) fail on zero; (a, b) evaluate both sides. */
    | "exact"
    | "quotient"
    | "remainder"
    | "both"
    | "either";
  args: Expression[];
  /** What a trap stands for. */
  refusal?: Refusal;
}

export interface ArrayLiteral extends Node<"Array"> {
  elements: (Expression | Spread | null)[];
}
/** `method`, `get` and `set` have a `Closure` as value. A `__proto__: null` entry sets `bare`; any other is a call. */
export interface Property extends Node<"Property"> {
  kind: "init" | "method" | "get" | "set";
  key: Key;
  value: Expression;
}
export interface ObjectLiteral extends Node<"Object"> {
  properties: (Property | Spread)[];
  bare: boolean;
  /** The function that makes it, if a method uses `super`. */
  owner?: Fn;
}
export interface Closure extends Node<"Closure"> {
  fn: Fn;
}

/** A member's computed key is a literal, `Symbol.something`, or a temporary that holds a key already converted. */
export interface Method extends Node<"Method"> {
  kind: "method" | "get" | "set";
  static: boolean;
  key: Key;
  fn: Fn;
}
/** Declares a private instance field. `initial` repeats a literal initialiser, so the engine keeps numbers unboxed. */
export interface PrivateField extends Node<"PrivateField"> {
  key: PrivateKey;
  initial?: Literal;
}
/** Static fields and blocks count as code of the enclosing function, which owns their bindings. */
export interface StaticField extends Node<"StaticField"> {
  key: Key;
  value: Expression;
  label?: Label;
}
export interface StaticBlock extends Node<"StaticBlock"> {
  body: Statement[];
}
/** A class declaration is a `Declare` of a `let` with this as its value. */
export interface Class extends Node<"Class"> {
  /** As `Fn.name`. */
  name: string;
  /** Present whenever the class has a written name, or generated code needs one. Owned by the enclosing function. */
  self?: Binding;
  /** `this` in static fields and blocks. Owned by the enclosing function. */
  this?: Binding;
  heritage?: Expression;
  /** Generated when not written. It initialises the instance fields, first or straight after `super(…)`. */
  construct: Fn;
  members: (Method | PrivateField | StaticField | StaticBlock)[];
}

export interface Await extends Node<"Await"> {
  argument: Expression;
}
/**
 * A generator first yields with `start`, once its parameters are bound. In an async one, the argument of a `yield` is
 * an `Await`, as is the value of a `Return`.
 */
export interface Yield extends Node<"Yield"> {
  kind: "start" | "yield" | "delegate";
  argument: Expression;
}

/** The paper's cast. With `released`, a `declassify`: the value may instead flow to any one of those labels. */
export interface Cast extends Node<"Cast"> {
  value: Expression;
  label: Gradual;
  released?: Label[];
}
/** Reads an input, or the arguments of the running export. An `optional` input that is missing is `undefined`. */
export interface Receive extends Node<"Receive"> {
  port: Port;
  optional: boolean;
}
/** An output at `label`. The value is already a copy: of the array of arguments, for the console and the host. */
export interface Send extends Node<"Send"> {
  to:
    | { kind: "output" }
    | { kind: "console"; method: string }
    | { kind: "host"; port: Port }
    | { kind: "reply"; port: Port; threw: boolean };
  /** `?` only for a reply. */
  label: Gradual;
  value: Expression;
}

export type Statement =
  Evaluate | Declare | FunctionDeclaration | Block | If | Loop | ForEach | Switch | Jump | Return | Throw | Try;

export interface Evaluate extends Node<"Evaluate"> {
  expression: Expression;
}
/** `let` or `const`. */
export interface Declare extends Node<"Declare"> {
  binding: Binding;
  value?: Expression;
}
/** Stays where it was written, and is hoisted to the top of its block as in JavaScript. */
export interface FunctionDeclaration extends Node<"FunctionDeclaration"> {
  binding: Binding;
  fn: Fn;
}
/** Any other labelled statement is wrapped in a labelled block. */
export interface Block extends Node<"Block"> {
  label?: string;
  body: Statement[];
}
export interface If extends Node<"If"> {
  test: Expression;
  consequent: Statement[];
  alternate: Statement[];
}
export interface Loop extends Node<"Loop"> {
  kind: "while" | "do" | "for";
  label?: string;
  /** Declarations of one kind, or one `Evaluate`. */
  init: (Declare | Evaluate)[];
  test?: Expression;
  update?: Expression;
  body: Statement[];
}
/** The binding is a fresh `let` or `const`; any other target is assigned from it at the top of the body. */
export interface ForEach extends Node<"ForEach"> {
  kind: "of" | "in";
  label?: string;
  binding: Binding;
  source: Expression;
  body: Statement[];
}
export interface Switch extends Node<"Switch"> {
  label?: string;
  discriminant: Expression;
  cases: { test?: Expression; body: Statement[] }[];
}
/** With `labelled`, the target has a label, and the jump prints it. */
export interface Jump extends Node<"Jump"> {
  kind: "break" | "continue";
  target: Block | Loop | ForEach | Switch;
  labelled: boolean;
}
export interface Return extends Node<"Return"> {
  value?: Expression;
}
export interface Throw extends Node<"Throw"> {
  value: Expression;
}
export interface Try extends Node<"Try"> {
  block: Statement[];
  /** The binding is a fresh `let`; a pattern is unpacked from it at the top of the body. */
  handler?: { binding?: Binding; body: Statement[] };
  finalizer?: Statement[];
  /** Set if it only closes an iterator and throws again. It then handles nothing that no other handler would. */
  closing?: boolean;
}

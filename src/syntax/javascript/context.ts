import type * as Js from "acorn";
import { assign, literal, newBinding, newFn, spread, trap, trimmed, variable } from "../../core/build.ts";
import type * as Core from "../../core/tree.ts";
import type { Binding, Expression, Fn, Program, Statement } from "../../core/tree.ts";
import { catalogue, type Code, type Details } from "../../diagnostics/catalogue.ts";
import { noteAt, type Diagnostics, type Refusal } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Module } from "./link.ts";
import type { Source } from "./load.ts";
import type { Demand } from "./loaders.ts";
import { isBinding, Scope, type Exports } from "./scope.ts";
import { Tags, type Tag } from "./tags.ts";

/** The functions through which lowering recurs. The context is handed them, so that no rule need import another's. */
interface Rules {
  expression(cx: Context, node: Js.Expression, name?: string): Expression;
  effect(cx: Context, node: Js.Expression): Expression;
  statement(cx: Context, node: Js.Statement | Js.ModuleDeclaration, out: Statement[]): unknown;
}

/** What the files of one program share while they are lowered. */
export interface Shared {
  rules: Rules;
  program: Program;
  diagnostics: Diagnostics;
  /** The globals in the table of built-ins. */
  globals: ReadonlySet<string>;
  /** What the exports are whose text does not show it, once the analysis has said. */
  exportKinds?: ReadonlyMap<string, Core.ExportKind>;
  /** Every trap, with the function that it was made in. */
  traps: Map<Expression, Fn>;
  /** Whether an iterator may have a `return` method, so that every iteration must be spelt out. */
  closesIterators: boolean;
  /** Whether it may have iterators of its own, so that taking an item may run its code. */
  definesIterators: boolean;
  hasGenerators: boolean;
  /** Whether an export may give a promise, or anything else with a `then`. */
  hasPromises: boolean;
  /** The globals that are written in JavaScript and compiled with the program. */
  prelude?: Module;
  /** The name of every getter and setter; `undefined` stands for a computed one. */
  accessors: ReadonlySet<string | undefined>;
  /** Variables that a function declared beside them mentions, and so may use before their declaration has run. */
  seenByHoisted: Set<Binding>;
  /** What must wait until every module has been lowered. */
  postponed: (() => void)[];
  /** Inputs and host functions, by kind and name. */
  ports: Map<string, Core.Port>;
  /** The printed names of temporaries, by slot. */
  tempNames: string[];
  /** Generated parameters, which nothing assigns. */
  carriers: Set<Binding>;
  /** Namespace objects that the program uses as values. Their declarations come before every module. */
  namespaces: Map<Exports, Binding>;
  /** The printed name of each variable that stands for `this`. */
  selfName: string;
  /** Holds the console, if it is used as a value. */
  console?: Binding;
  implicitGlobals: ReadonlySet<string>;
  demands: Map<Module, Demand>;
  mainModule?: Module;
  /** The statement that lowering last began, as the place of a stack overflow. */
  reached: Span;
}

/** What `this`, `arguments`, `new.target` and `super` mean. Arrow functions keep the one around them. */
export interface Receiver {
  /** Holds the `this` binding. Absent at the top level. */
  holder?: Fn | Core.Class;
  /** Absent also in field initialisers and static blocks. */
  fn?: Fn;
  home?: { of: Core.Class | Core.ObjectLiteral; static: boolean };
  /** Whether `fn` is outside strict mode, and so has an object as `this` however it is called. */
  coerces?: boolean;
  /** The arrow function that initialises the instance fields, where they cannot simply follow `super(…)`. */
  initialiser?: Binding;
}

/** The state of the function being lowered. */
export interface Frame {
  fn: Fn;
  /** The statements that a jump may leave, innermost last, each with its source labels. */
  targets: { labels: readonly string[]; statement: Core.Jump["target"] }[];
  /** The next free slot for a temporary. */
  slot: number;
  /** The slots below this belong to an unfinished statement around a static block. */
  firstSlot: number;
  /** How many `try` statements are around here. */
  tries: number;
}

/** A private field that exists once its class's `counter` has reached `count`. */
export interface LateField {
  counter: Core.PrivateKey;
  count: number;
}

/** A parameter that is also one of the `count` `items` of `arguments`. It `follows` them if they may be written. */
export interface Alias {
  items: Binding;
  count: Binding;
  index: number;
  follows: boolean;
}

/** The variables that a CommonJS file starts with. */
interface Wrapper {
  module: Binding;
  exports: Binding;
  this?: Binding;
  require?: Binding;
  /** True from the first `typeof` of `module` or `exports` in the text, up to the first write to `module`. */
  probing?: boolean;
}

/** A node of the current file, or a place in any. */
export type Located = Js.Node | Span;

const newFrame = (fn: Fn): Frame => ({ fn, targets: [], slot: 0, firstSlot: 0, tries: 0 });

/** Where lowering stands in one file. */
export class Context {
  readonly source: Source;
  readonly tags: Tags;
  scope: Scope;
  frame: Frame;
  receiver: Receiver = {};
  wrapper?: Wrapper;
  /** Whether the code here is outside strict mode. */
  sloppy = false;
  readonly aliases = new Map<Binding, Alias>();
  /** The variable that a function in a block of such code also sets. */
  readonly blockFunctions = new Map<Js.Node, Binding>();
  /** The private names of each class around here, innermost last. */
  readonly privateNames: Map<string, symbol>[] = [];
  readonly lateFields = new Map<symbol, LateField>();
  /** The scope to whose top each function declaration around here is hoisted. */
  readonly hoistedTo: Scope[] = [];

  constructor(
    readonly shared: Shared,
    readonly module: Module,
  ) {
    this.source = module.source;
    this.tags = new Tags(this.source.file, this.source.comments, shared.program.policy.lattice, shared.diagnostics);
    this.scope = module.scope;
    this.frame = newFrame(shared.program.main);
  }

  at(node: Located): Span {
    return "file" in node ? node : { file: this.source.file, start: node.start, end: node.end };
  }

  /** `name` is what an anonymous function or class is called when it stands here. */
  expression(node: Js.Expression, name?: string): Expression {
    return this.shared.rules.expression(this, node, name);
  }

  /** Lowers an expression whose value is not used, which spares some temporaries. */
  effect(node: Js.Expression): Expression {
    return this.shared.rules.effect(this, node);
  }

  statement(node: Js.Statement | Js.ModuleDeclaration, out: Statement[]): void {
    this.shared.rules.statement(this, node, out);
  }

  element(node: Js.Expression | Js.SpreadElement): Expression | Core.Spread {
    return node.type === "SpreadElement"
      ? spread(this.expression(node.argument), this.at(node))
      : this.expression(node);
  }

  arguments(nodes: (Js.Expression | Js.SpreadElement)[]): Core.Call["args"] {
    return nodes.map((node) => this.element(node));
  }

  /**
   * Gives a stand-in, so that lowering can go on. For what is unsupported, or would only fail as it ran, that is a trap,
   * which counts only where it may be reached. Anything else is an error at once.
   */
  refuse<C extends Code>(code: C, node: Located, details: Details<C>): Expression {
    const at = this.at(node);
    if (catalogue[code].kind !== "unsupported" && code !== "constant-assignment") {
      this.shared.diagnostics.report(code, at, details);
      return literal(undefined, at);
    }
    const made = trap({ code, details } as Refusal, at);
    this.shared.traps.set(made, this.frame.fn);
    return made;
  }

  /** Starts a scope, and returns the one to restore. */
  open(): Scope {
    const outer = this.scope;
    this.scope = new Scope(outer);
    return outer;
  }

  /** Makes a function here, and runs `fill` inside it, in a scope of its own. */
  nest(kind: Fn["kind"], name: string, at: Span, fill: (fn: Fn) => void): Fn {
    const fn = newFn(this.shared.program.functions, kind, this.frame.fn, name, at);
    this.within(fn, fill);
    fn.params = trimmed(fn.params);
    fn.hoisted = trimmed(fn.hoisted);
    fn.body = trimmed(fn.body);
    return fn;
  }

  within(fn: Fn, fill: (fn: Fn) => void): void {
    const { frame, scope, receiver, sloppy } = this;
    this.frame = newFrame(fn);
    this.open();
    if (fn.kind !== "arrow") this.receiver = { holder: fn, fn };
    fill(fn);
    this.frame = frame;
    this.scope = scope;
    this.receiver = receiver;
    this.sloppy = sloppy;
  }

  /** Runs `action` in the current function once all is lowered. Its temporaries have names that no other has. */
  atEnd(action: () => void): void {
    const { frame, shared } = this;
    shared.postponed.push(() => {
      this.frame = { ...frame, slot: shared.tempNames.length };
      action();
    });
  }

  declare(kind: Binding["kind"], id: Js.Identifier): Binding {
    const binding = newBinding(kind, id.name, this.frame.fn, this.at(id));
    this.scope.names.set(id.name, binding);
    return binding;
  }

  /** The variable that a declaration names. */
  declared(name: string): Binding {
    const meaning = this.scope.lookup(name);
    if (!meaning || !isBinding(meaning)) throw new Error(`${name} was not declared before it was lowered`);
    return meaning;
  }

  /** A variable that the source cannot name. */
  generate(kind: Binding["kind"], hint: string, at: Span): Binding {
    const binding = newBinding(kind, this.shared.program.names.fresh(hint), this.frame.fn, at);
    binding.sourceName = hint;
    if (kind === "param") this.shared.carriers.add(binding);
    return binding;
  }

  annotate(binding: Binding, tag: Tag | undefined): void {
    if (tag?.label === undefined) return;
    if ((binding.label ??= tag.label) === tag.label) return;
    this.shared.diagnostics.report("duplicate-tag", tag.at, {}, [noteAt(binding.at, "It is first declared here.")]);
  }

  mention(binding: Binding): Binding {
    if (binding.owner === this.frame.fn) return binding;
    binding.captured = true;
    if (this.hoistedTo.some(({ names }) => names.get(binding.sourceName) === binding))
      this.shared.seenByHoisted.add(binding);
    return binding;
  }

  read(binding: Binding, at: Span): Core.Variable {
    return variable(this.mention(binding), at);
  }

  /** Lets the next temporaries take the printed names of those before, which must all be dead. */
  releaseTemps(): void {
    this.frame.slot = this.frame.firstSlot;
  }

  temp(at: Span): Binding {
    const { frame, shared } = this;
    const name = (shared.tempNames[frame.slot++] ??= shared.program.names.fresh("t"));
    const binding = newBinding("temp", name, frame.fn, at);
    frame.fn.hoisted.push(binding);
    return binding;
  }

  /** Whether evaluating it again, at any time, gives the same value with no effect. */
  isStable(value: Expression): value is Core.Literal | Core.Variable {
    if (value.type !== "Variable") return value.type === "Literal";
    const { kind } = value.binding;
    if (kind === "param") return this.shared.carriers.has(value.binding);
    return kind !== "let" && kind !== "var" && kind !== "function";
  }

  /** For a value that is needed more than once: its first use, and a maker of later ones. */
  share(value: Expression): [first: Expression, again: () => Core.Literal | Core.Variable] {
    return this.isStable(value) ? [value, () => ({ ...value })] : this.save(value);
  }

  save(value: Expression): [first: Expression, again: () => Core.Variable] {
    const temp = this.temp(value.at);
    return [assign(temp, value, value.at), () => variable(temp, value.at)];
  }
}

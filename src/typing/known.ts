import type * as Core from "../core/tree.ts";
import type { Binding, Expression, Fn, Key, Program } from "../core/tree.ts";
import { nodesOf, type CoreNode } from "../core/walk.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Label } from "../policy/types.ts";

export interface Field {
  label: Label | undefined;
  name: string;
  at: Span;
}

/** The functions, classes and fields that can be told from the text alone, without following values. */
export class Known {
  readonly #values = new Map<Binding, Fn | Core.Class>();
  /** What each `this` of a class is: an instance, or the class itself. */
  readonly #receivers = new Map<Binding, { home: Core.Class; static: boolean }>();
  /** Public fields: an instance's by constructor, and static ones by class. */
  readonly #fields = new Map<Fn | Core.Class, Map<string, Field>>();
  readonly #privateFields = new Map<symbol, Field>();

  constructor(program: Program) {
    // Only annotated functions and the fields of classes are ever asked about, and many programs have neither.
    const matters = (fn: Fn): boolean =>
      fn.kind === "constructor" || fn.label !== undefined || fn.params.some(({ label }) => label !== undefined);
    if (!program.functions.some(matters)) return;
    for (const fn of program.functions) {
      if (fn.self) this.#values.set(fn.self, fn);
      nodesOf(fn).forEach((node) => this.#note(node));
    }
  }

  /** The function that a call, or a `new`, of this expression certainly runs. */
  callee(node: Expression | undefined): Fn | undefined {
    const value = this.#valueOf(node);
    return value && "construct" in value ? value.construct : value;
  }

  /** The declared field that a property is, when the key is private or the object is `this` or a class. */
  field(object: Expression | Core.Super, key: Key): Field | undefined {
    if (key.kind === "private") return this.#privateFields.get(key.id);
    if (key.kind === "computed" || object.type !== "Variable") return undefined;
    const receiver = this.#receivers.get(object.binding);
    const isStatic = receiver?.static ?? true;
    const seen = new Set<Core.Class>();
    let home = receiver?.home ?? this.#valueOf(object);
    for (; home && "construct" in home && !seen.has(home); home = this.#valueOf(home.heritage)) {
      const field = this.#fields.get(isStatic ? home : home.construct)?.get(key.name);
      if (field) return field;
      seen.add(home);
    }
    return undefined;
  }

  #valueOf(node: Expression | undefined): Fn | Core.Class | undefined {
    if (node?.type === "Variable") return node.binding.reassigned ? undefined : this.#values.get(node.binding);
    return node?.type === "Closure" ? node.fn : node?.type === "Class" ? node : undefined;
  }

  #note(node: CoreNode): void {
    if (node.type === "FunctionDeclaration") this.#values.set(node.binding, node.fn);
    else if (node.type === "Declare" && node.value?.type === "Closure") this.#values.set(node.binding, node.value.fn);
    else if (node.type === "Declare" && node.value?.type === "Class") this.#values.set(node.binding, node.value);
    else if (node.type === "Class") this.#noteClass(node);
    else if (node.type === "Put" && node.field && node.object.type === "Variable") {
      this.#noteField(node.object.binding.owner, node.key, node.field.label, node.at);
    }
  }

  #noteClass(home: Core.Class): void {
    if (home.self) this.#values.set(home.self, home);
    if (home.this) this.#receivers.set(home.this, { home, static: true });
    if (home.construct.this) this.#receivers.set(home.construct.this, { home, static: false });
    for (const member of home.members) {
      if (member.type === "StaticField") this.#noteField(home, member.key, member.label, member.at);
      if (member.type === "Method" && member.fn.this)
        this.#receivers.set(member.fn.this, { home, static: member.static });
    }
  }

  #noteField(holder: Fn | Core.Class, key: Key, label: Label | undefined, at: Span): void {
    if (key.kind === "private") this.#privateFields.set(key.id, { label, name: `#${key.name}`, at });
    if (key.kind !== "name") return;
    const fields = this.#fields.get(holder) ?? new Map<string, Field>();
    this.#fields.set(holder, fields.set(key.name, { label, name: key.name, at }));
  }
}

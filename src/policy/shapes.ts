import type { Node } from "jsonc-parser";
import type { Code, Details } from "../diagnostics/catalogue.ts";
import { noteAt, type Diagnostics, type Note } from "../diagnostics/diagnostic.ts";
import type { SourceFile, Span } from "../diagnostics/source.ts";
import { nearest } from "../diagnostics/suggest.ts";

const FOUND: Record<Node["type"], string> = {
  object: "an object",
  array: "an array",
  property: "a key",
  string: "a string",
  number: "a number",
  boolean: "a boolean",
  null: "null",
};

/** Takes a JSON tree apart. A node of the wrong shape is reported and read as empty, so that every error is found. */
export class Shapes {
  constructor(
    readonly file: SourceFile,
    readonly diagnostics: Diagnostics,
  ) {}

  span(node: Node): Span {
    return this.file.span(node.offset, node.offset + node.length);
  }

  report<C extends Code>(code: C, node: Node, details: Details<C>, notes?: Note[]): void {
    this.diagnostics.report(code, this.span(node), details, notes);
  }

  string(node: Node, expected: string): string | undefined {
    return this.#is(node, "string", expected) ? (node.value as string) : undefined;
  }

  /** False if it is absent. */
  flag(node: Node | undefined): boolean {
    return node !== undefined && this.#is(node, "boolean", "true or false") && node.value === true;
  }

  array(node: Node | undefined, expected: string): Node[] {
    return (node && this.#is(node, "array", expected) && node.children) || [];
  }

  /** An object's values by key. `known` lists the keys allowed, when not all are. */
  object(node: Node | undefined, expected: string, known?: string[]): Map<string, Node> {
    const values = new Map<string, Node>();
    for (const property of (node && this.#is(node, "object", expected) && node.children) || []) {
      const [key, value] = property.children as [Node, Node];
      const name = key.value as string;
      const first = values.get(name)?.parent;
      if (first)
        this.report("policy-duplicate-key", key, { name }, [noteAt(this.span(first), "It is first given here.")]);
      else if (!known || known.includes(name)) values.set(name, value);
      else this.report("policy-unknown-key", key, { name, suggestion: nearest(name, known), known });
    }
    return values;
  }

  #is(node: Node, type: Node["type"], expected: string): boolean {
    if (node.type !== type) this.report("policy-wrong-type", node, { expected, found: FOUND[node.type] });
    return node.type === type;
  }
}

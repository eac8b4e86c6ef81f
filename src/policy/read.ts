import type { Node } from "jsonc-parser";
import type { Diagnostics } from "../diagnostics/diagnostic.ts";
import { parsePolicyText } from "./json.ts";
import { defaultLattice, latticeOfChains, latticeOfPrincipals, reportLatticeProblem } from "./lattice.ts";
import { Shapes } from "./shapes.ts";
import { policyFile } from "./text.ts";
import {
  leavesOf,
  type DataLabels,
  type ExportPolicy,
  type Gradual,
  type HostPolicy,
  type Label,
  type Lattice,
  type Policy,
} from "./types.ts";

const KEYS = [
  "lattice",
  "principals",
  "inputs",
  "console",
  "host",
  "exports",
  "declassify",
  "catches",
  "time",
  "$schema",
];
const HOST_KEYS = ["accepts", "returns", "async", "throws", "pure"];
const LABEL_NAME = /^[\p{L}\p{M}\p{N}_.+⊥⊤-]+$/u;
const BOTTOM: Label = 0;

/** Reads a policy from an object or from the text of a policy file. `undefined` stands for the default policy. */
export function readPolicy(policy: unknown, filename: string, diagnostics: Diagnostics): Policy | undefined {
  if (policy === undefined)
    return {
      lattice: defaultLattice(),
      console: BOTTOM,
      catches: BOTTOM,
      time: "logical",
      host: new Map(),
      declassify: [],
    };
  const file = policyFile(policy, filename, diagnostics);
  const root = file && parsePolicyText(file, diagnostics);
  if (!file || !root) return undefined;

  const reported = diagnostics.list.length;
  const shapes = new Shapes(file, diagnostics);
  const keys = shapes.object(root, "an object", KEYS);
  const schema = keys.get("$schema");
  if (schema) shapes.string(schema, "the path or URL of a schema");
  const lattice = readLattice(shapes, keys);
  const channels = new Channels(shapes, lattice).read(keys);
  return lattice && diagnostics.list.length === reported ? { lattice, ...channels } : undefined;
}

function readLattice(shapes: Shapes, keys: Map<string, Node>): Lattice | undefined {
  const chains = keys.get("lattice");
  const principals = keys.get("principals");
  const list = principals ?? chains;
  if (!list) return defaultLattice();

  const { diagnostics } = shapes;
  const reported = diagnostics.list.length;
  if (chains && principals) shapes.report("policy-two-lattices", principals.parent ?? principals, {});
  const example = principals ? '"alice"' : '"public < secret"';
  const rows = shapes.array(list, `an array such as [${example}]`).map((node) => {
    const text = shapes.string(node, `a string such as ${example}`);
    if (text === undefined) return [];
    const names = principals ? [text] : text.split("<").map((name) => name.trim());
    for (const name of names) if (!LABEL_NAME.test(name)) shapes.report("policy-label-name", node, { name });
    return names;
  });
  if (diagnostics.list.length > reported) return undefined;

  const result = principals ? latticeOfPrincipals(rows.flat()) : latticeOfChains(rows);
  if (!("problem" in result)) return result;
  const culprit = rows.findLastIndex((row) => result.labels.some((label) => row.includes(label)));
  reportLatticeProblem(result, shapes.span(list.children?.[culprit] ?? list), diagnostics);
  return undefined;
}

/** Reads everything that uses labels. Without a valid lattice it still checks their shapes. */
class Channels {
  constructor(
    readonly shapes: Shapes,
    readonly lattice: Lattice | undefined,
  ) {}

  read(keys: Map<string, Node>): Omit<Policy, "lattice"> {
    const inputs = keys.get("inputs");
    const exported = keys.get("exports");
    const pairs = this.shapes.array(keys.get("declassify"), 'an array of { "from", "to" } pairs');
    return {
      ...(inputs && {
        inputs: this.#each(inputs, "an object with a label for each input", (node) => this.#data(node)),
      }),
      console: this.#label(keys.get("console")),
      catches: this.#catches(keys.get("catches")),
      time: this.#time(keys.get("time")),
      host: this.#each(keys.get("host"), "an object with a key for each host function", (node) => this.#host(node)),
      ...(exported && {
        exports: this.#each(exported, "an object with a key for each export", (node) => this.#export(node)),
      }),
      declassify: pairs.map((node) => this.#pair(node)),
    };
  }

  #each<T>(node: Node | undefined, expected: string, read: (value: Node) => T): Map<string, T> {
    return new Map(Array.from(this.shapes.object(node, expected), ([key, value]) => [key, read(value)]));
  }

  #catches(node: Node | undefined): Label {
    if (node?.type !== "boolean") return this.#label(node, "a label, or true");
    return node.value ? (this.lattice?.top ?? BOTTOM) : BOTTOM;
  }

  #time(node: Node | undefined): Policy["time"] {
    const expected = '"logical" or "real"';
    const name = node && this.shapes.string(node, expected);
    if (node && name !== undefined && name !== "logical" && name !== "real")
      this.shapes.report("policy-wrong-type", node, { expected, found: JSON.stringify(name) });
    return name === "real" ? name : "logical";
  }

  #host(node: Node): HostPolicy {
    const keys = this.shapes.object(node, 'an object such as { "accepts": "public" }', HOST_KEYS);
    const [async, pure] = ["async", "pure"].map((key) => this.shapes.flag(keys.get(key)));
    const accepts = this.#label(keys.get("accepts"));
    const returns = keys.has("returns") ? this.#data(keys.get("returns")!) : accepts;
    const inferred = leavesOf(returns).reduce<Label>((all, leaf) => (leaf === "?" ? all : all | leaf), BOTTOM);
    return {
      accepts: pure && !keys.has("accepts") ? (this.lattice?.top ?? BOTTOM) : accepts,
      returns,
      async,
      pure,
      throws: keys.has("throws") ? this.#label(keys.get("throws")) : async ? inferred : undefined,
      unexpected: async && !keys.has("throws") && (inferred !== BOTTOM || pure),
    };
  }

  #export(node: Node): ExportPolicy {
    const keys = this.shapes.object(node, 'an object such as { "returns": "public" }', ["params", "returns"]);
    const params = this.shapes.array(keys.get("params"), "an array with a label for each parameter");
    return { params: params.map((param) => this.#data(param)), returns: this.#gradual(keys.get("returns")) };
  }

  #pair(node: Node): Policy["declassify"][number] {
    const required = ["from", "to"];
    const keys = this.shapes.object(node, 'an object such as { "from": "secret", "to": "public" }', required);
    for (const name of required) {
      if (node.type === "object" && !keys.has(name)) this.shapes.report("policy-missing-key", node, { name });
    }
    return { from: this.#label(keys.get("from")), to: this.#label(keys.get("to")) };
  }

  #data(node: Node): DataLabels {
    if (node.type === "object") return this.#each(node, "an object", (value) => this.#data(value));
    if (node.type === "array") return new Map(node.children?.map((item, index) => [String(index), this.#data(item)]));
    return this.#gradual(node, 'a label, "?", or an object with a label for each key');
  }

  #gradual(node: Node | undefined, expected = 'a label or "?"'): Gradual {
    return node?.value === "?" ? "?" : this.#label(node, expected);
  }

  #label(node: Node | undefined, expected = "a label"): Label {
    const { lattice, shapes } = this;
    const name = node && shapes.string(node, expected);
    if (!node || name === undefined || !lattice) return BOTTOM;
    const label = lattice.parse(name);
    if (label !== undefined) return label;
    if (name === "?") {
      shapes.report("policy-wrong-type", node, { expected: "a definite label for this channel", found: '"?"' });
    } else {
      const known = lattice.names.map(([known]) => known);
      shapes.report("policy-unknown-label", node, { name, suggestion: lattice.suggest(name), known });
    }
    return BOTTOM;
  }
}

// Builds lattices and encodes their labels as bits. Each meet-irreducible label `m` gets a bit, which is set in the
// labels that do not flow to `m`. Every label is the meet of the irreducible ones above it, so the encoding keeps the
// order, and `a ⊔ b` fails to flow to `m` exactly when `a` or `b` does, so join is `|`.

import type { Diagnostics } from "../diagnostics/diagnostic.ts";
import type { Span } from "../diagnostics/source.ts";
import { nearest } from "../diagnostics/suggest.ts";
import { MAX_LABEL_BITS, MAX_LABELS } from "./limits.ts";
import { flowsTo, type Label, type Lattice } from "./types.ts";

/** Why an order is no usable lattice. Tell it from a `Lattice` by `"problem" in result`. */
export interface LatticeProblem {
  problem: "empty" | "cycle" | "no-join" | "no-meet" | "bad-principal" | "too-large";
  kind: "policy" | "limit";
  /** The labels at fault. */
  labels: string[];
  message: string;
}

/** The bottom of every lattice of principal sets. */
const PUBLIC = "public";

const invalid = (problem: LatticeProblem["problem"], labels: string[], message: string): LatticeProblem => ({
  problem,
  kind: problem === "too-large" ? "limit" : "policy",
  labels,
  message,
});

export function reportLatticeProblem({ kind, message }: LatticeProblem, at: Span, diagnostics: Diagnostics): void {
  diagnostics.report(kind === "limit" ? "lattice-too-large" : "not-a-lattice", at, { reason: message });
}

/** The lattice that these chains generate. Each chain runs upward. */
export function latticeOfChains(chains: string[][]): Lattice | LatticeProblem {
  const names = [...new Set(chains.flat())];
  if (names.length === 0) return invalid("empty", [], "it has no labels");
  if (names.length > MAX_LABELS) {
    return invalid("too-large", [], `it has ${names.length} labels, and the limit is ${MAX_LABELS}`);
  }

  const upward = chains.flatMap((chain) => chain.slice(1).map((higher, at): Edge => [chain[at], higher]));
  const downward = upward.map(([lower, higher]): Edge => [higher, lower]);
  const above = reachable(names, upward);
  const below = reachable(names, downward);
  const problem =
    cycleIn(names, upward, above) ?? missingBound(names, above, "join") ?? missingBound(names, below, "meet");
  if (problem) return problem;

  // A label is meet-irreducible when the labels strictly above it have a least one.
  const upSets = new Set(above);
  const irreducible = names.map((_, index) => bit(index)).filter((self, index) => upSets.has(above[index] & ~self));
  if (irreducible.length > MAX_LABEL_BITS) {
    return invalid("too-large", [], `its labels need ${irreducible.length} bits, and the limit is ${MAX_LABEL_BITS}`);
  }
  const encode = (upSet: bigint): Label =>
    irreducible.reduce((label, member, position) => (upSet & member ? label : label | (1 << position)), 0);
  // A lower label has a subset of the bits, so it is also the smaller number.
  return namedLattice(names.map((name, index): Named => [name, encode(above[index])]).sort((a, b) => a[1] - b[1]));
}

/** The lattice of sets of these principals, ordered by inclusion. */
export function latticeOfPrincipals(principals: string[]): Lattice | LatticeProblem {
  if (principals.length > MAX_LABEL_BITS) {
    return invalid("too-large", [], `it has ${principals.length} principals, and the limit is ${MAX_LABEL_BITS}`);
  }
  const labels = new Map<string, Label>([[PUBLIC, 0]]);
  for (const [index, name] of principals.entries()) {
    const fault = principalFault(name, labels);
    if (fault) return invalid("bad-principal", [name], fault);
    labels.set(name, 1 << index);
  }
  const members = (name: string): string[] => name.split("+").map((member) => member.trim());
  return {
    top: 2 ** principals.length - 1,
    names: [...labels],
    principals: true,
    parse(name) {
      const parts = members(name).map((member) => labels.get(member));
      return parts.every((part) => part !== undefined) ? parts.reduce((a, b) => a | b) : undefined;
    },
    name: (label) => principals.filter((_, index) => label & (1 << index)).join("+") || PUBLIC,
    suggest(name) {
      const parts = members(name).map((member) => (labels.has(member) ? member : nearest(member, labels.keys())));
      return parts.includes(undefined) ? undefined : parts.join("+");
    },
  };
}

/** `public < secret`. */
export const defaultLattice = (): Lattice =>
  namedLattice([
    [PUBLIC, 0],
    ["secret", 1],
  ]);

type Named = Lattice["names"][number];
type Edge = [from: string, to: string];

function namedLattice(names: Named[]): Lattice {
  const labels = new Map(names);
  const highest = names[names.length - 1];
  return {
    top: highest[1],
    names,
    principals: false,
    parse: (name) => labels.get(name),
    name: (label) => (names.find(([, candidate]) => flowsTo(label, candidate)) ?? highest)[0],
    suggest: (name) => nearest(name, labels.keys()),
  };
}

function principalFault(name: string, taken: Map<string, Label>): string | undefined {
  if (name === PUBLIC) return `"${PUBLIC}" is the empty set of principals, so it cannot name one`;
  if (name.includes("+")) return `"+" joins principals, so "${name}" cannot name one`;
  return taken.has(name) ? `the principal "${name}" is listed twice` : undefined;
}

const bit = (index: number): bigint => 1n << BigInt(index);

/** For each name, the set of names that it reaches along the edges, itself included (Warshall's algorithm). */
function reachable(names: string[], edges: Edge[]): bigint[] {
  const sets = names.map((_, index) => bit(index));
  for (const [from, to] of edges) sets[names.indexOf(from)] |= bit(names.indexOf(to));
  for (const via of names.keys()) {
    const member = bit(via);
    for (const [index, set] of sets.entries()) if (set & member) sets[index] |= sets[via];
  }
  return sets;
}

function cycleIn(names: string[], edges: Edge[], above: bigint[]): LatticeProblem | undefined {
  const edge = edges.find(([lower, higher]) => above[names.indexOf(higher)] & bit(names.indexOf(lower)));
  if (!edge) return undefined;
  const [lower, higher] = edge;
  const claim = lower === higher ? `"${lower}" is below itself` : `"${lower}" and "${higher}" are each below the other`;
  return invalid("cycle", edge, `it has a cycle: ${claim}`);
}

/** Two labels have a join when the labels above both are exactly those above some one label. Meets are dual. */
function missingBound(names: string[], cones: bigint[], bound: "join" | "meet"): LatticeProblem | undefined {
  const known = new Set(cones);
  for (const [second, cone] of cones.entries()) {
    for (let first = 0; first < second; first++) {
      const common = cones[first] & cone;
      if (known.has(common)) continue;
      const [side, extreme] = bound === "join" ? ["above", "lowest"] : ["below", "highest"];
      const why = common ? `none of the labels ${side} both is the ${extreme}` : `no label is ${side} both`;
      const labels = [names[first], names[second]];
      return invalid(`no-${bound}`, labels, `"${labels[0]}" and "${labels[1]}" have no ${bound}, since ${why}`);
    }
  }
  return undefined;
}

import { Diagnostics } from "../../diagnostics/diagnostic.ts";
import { SourceFile } from "../../diagnostics/source.ts";
import { readPolicy } from "../../policy/read.ts";
import type { Lattice, Policy } from "../../policy/types.ts";
import { lowerWhile } from "../../syntax/while/index.ts";
import type { NamedLabel, Program } from "../protocol.ts";

/** The policy that a program runs under, if it is valid. A `.while` program carries its own. */
export function policyOf({ filename, source, policy }: Program): Policy | undefined {
  const diagnostics = new Diagnostics();
  return filename.endsWith(".while")
    ? lowerWhile(new SourceFile(filename, source), diagnostics)?.policy
    : readPolicy(policy, "penstock.json", diagnostics);
}

/** Every label; of principal sets, only `public`, each principal, and all of them together. */
export function labelsOf(lattice: Lattice): NamedLabel[] {
  const labels = new Set([...lattice.names.map(([, label]) => label), lattice.top]);
  return Array.from(labels, (label) => ({ name: lattice.name(label), label }));
}

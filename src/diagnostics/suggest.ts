import { distance } from "fastest-levenshtein";

/** Comparing two names takes time in the product of their lengths, and nobody types one longer than this. */
const MAX_NAME_LENGTH = 128;

/** The candidate nearest to a misspelt name, if any is near enough to be what was meant. Case costs nothing. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > MAX_NAME_LENGTH) return undefined;
  const wanted = name.toLowerCase();
  let best: string | undefined;
  // Two swapped letters are two edits, which would make any two very short names alike.
  let bestDistance = (name.length < 4 ? Math.min(1, name.length - 1) : Math.max(2, Math.floor(name.length / 3))) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) >= bestDistance) continue;
    const edits = distance(wanted, candidate.toLowerCase());
    if (edits < bestDistance) [best, bestDistance] = [candidate, edits];
  }
  return best;
}

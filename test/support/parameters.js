/** `PENSTOCK_RUNS` and `PENSTOCK_SEED` override a test's own count and the usual seed. */
export function parameters(numRuns) {
  const { PENSTOCK_RUNS = numRuns, PENSTOCK_SEED = 2021 } = process.env;
  return { numRuns: Number(PENSTOCK_RUNS), seed: Number(PENSTOCK_SEED) };
}

// Returns nobody else's claim, yet its answer tells the reader whether a colleague has a larger one.

export function review(own, team) {
  const total = own.reduce((sum, claim) => sum + claim.amount, 0);
  let note = "nothing to report";
  for (const claim of team) {
    if (claim.amount > total) note = "someone claimed more";
  }
  return { total, note };
}

// Totals the reader's own claims. It also counts the team's, which is public: only their contents are labelled.

const LIMIT = 250;

export function review(own, team) {
  return {
    total: own.reduce((sum, claim) => sum + claim.amount, 0),
    overLimit: own.filter((claim) => claim.amount > LIMIT).map((claim) => claim.item),
    teamClaims: team.length,
  };
}

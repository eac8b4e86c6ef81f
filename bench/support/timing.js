export function elapsed(action) {
  const before = performance.now();
  action();
  return performance.now() - before;
}

/**
 * The best time of each action, in milliseconds. The actions take turns, in an order that reverses each round, so that
 * a slow spell of the machine falls on all of them. `roundsOf(name)` says how often to run each.
 */
export function bestTimes(actions, roundsOf) {
  const names = Object.keys(actions);
  const best = Object.fromEntries(names.map((name) => [name, Infinity]));
  const rounds = Math.max(...names.map(roundsOf));
  for (let round = 0; round < rounds; round++) {
    for (const name of names) if (round < roundsOf(name)) best[name] = Math.min(best[name], elapsed(actions[name]));
    names.reverse();
  }
  return best;
}

/** As `bestTimes`, for actions that give promises. */
export async function bestAwaitedTimes(actions, rounds) {
  const names = Object.keys(actions);
  const best = Object.fromEntries(names.map((name) => [name, Infinity]));
  for (let round = 0; round < rounds; round++) {
    for (const name of names) {
      const before = performance.now();
      await actions[name]();
      best[name] = Math.min(best[name], performance.now() - before);
    }
    names.reverse();
  }
  return best;
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

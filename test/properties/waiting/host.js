// The host that programs run against: its functions, and the sets of secrets that it supplies.

/** `mid` has the lattice's second label, so with three labels the first two worlds look alike to `internal`. */
export const WORLDS = [
  { h: true, pin: 0, mid: 0 },
  { h: false, pin: 3, mid: 0 },
  { h: false, pin: 2, mid: 1 },
  { h: true, pin: 1, mid: 1 },
];

export const labelsOf = ({ labels }) => ({ h: "secret", pin: "secret", mid: labels[1] });

const echo = (value) => value;

function unlessOdd(value, result = value) {
  if (value % 2) throw new Error(`odd ${value}`);
  return result;
}

/** For each function, its entry in the policy and what it does. None tells more than that entry says. */
export const functionsOf = ({ labels: [, middle] }) => ({
  track: [{ accepts: "public" }, () => 0],
  get: [{ async: true, accepts: "public" }, echo],
  find: [{ async: true, accepts: "public" }, (value) => unlessOdd(value)],
  file: [{ async: true, accepts: middle }, echo],
  vault: [{ async: true, accepts: "secret" }, echo],
  unlock: [{ async: true, accepts: "secret" }, (value) => unlessOdd(value)],
  save: [{ async: true, accepts: "secret", returns: "public", throws: "public" }, () => 1],
  refuse: [{ async: true, accepts: "secret", returns: "public", throws: "public" }, () => unlessOdd(1)],
  check: [{ accepts: "secret", returns: "public", throws: "secret" }, (value) => unlessOdd(value, 1)],
  verify: [{ async: true, accepts: "secret", returns: "public", throws: "secret" }, (value) => unlessOdd(value, 1)],
  mix: [{ pure: true }, (value) => value + 1],
  mixLater: [{ pure: true, async: true }, (value) => value + 1],
});

/** In milliseconds. It depends on the secrets, and lets calls overtake each other and most timers. */
export const latencyOf = ({ pin }, index) => [1, 20, 3, 12][(pin + index * (1 + (pin & 2))) % 4];

/** `record(label, kind, value)` is told of each call that is an output. `later(answer)` gives an async one's promise. */
export function hostOf(lattice, record, later) {
  const entries = Object.entries(functionsOf(lattice)).map(([name, [entry, answer]]) => [
    name,
    (value) => {
      if (!entry.pure) record(entry.accepts, `host.${name}`, value);
      const copy = structuredClone(value);
      return entry.async ? later(() => answer(copy)) : answer(copy);
    },
  ]);
  return Object.fromEntries(entries);
}

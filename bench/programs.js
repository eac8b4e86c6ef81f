// Generated programs for measuring the compiler. Each generator takes a number of lines and gives the text of a program
// of about that length. All of it is reachable, and its inputs are `?`, so checks remain.

/** Repeats `part(index)` until the lines are used up, then adds `ending(count)`. */
function program(lines, opening, part, ending) {
  const count = Math.max(1, Math.round(lines / part(1).split("\n").length));
  const parts = Array.from({ length: count }, (_, index) => part(index));
  const header = 'import { input, output } from "penstock";\nconst seed = input("seed");';
  return [header, opening, ...parts, ending(count), ""].join("\n");
}

/** Independent features, each with a class, helpers, callbacks, a Map, a handler and an output. */
export const realistic = (lines) =>
  program(
    lines,
    `function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}`,
    (i) => `class Ledger${i} {
  constructor(owner) {
    this.owner = owner;
    this.entries = [];
  }
  add(kind, amount) {
    if (amount < 0) throw new RangeError("negative amount");
    this.entries.push({ kind, amount: clamp(amount, 0, ${1000 + i}) });
  }
  total() {
    return this.entries.reduce((sum, entry) => sum + entry.amount, 0);
  }
}
function byKind${i}(entries) {
  const totals = new Map();
  for (const { kind, amount } of entries) {
    totals.set(kind, (totals.get(kind) ?? 0) + amount);
  }
  return totals;
}
function report${i}(base) {
  const ledger = new Ledger${i}("team ${i}");
  let refused = 0;
  for (let day = 0; day < 5; day++) {
    try {
      ledger.add(day % 2 === 0 ? "rent" : "travel", base * day - ${i % 7});
    } catch {
      refused++;
    }
  }
  const large = ledger.entries.filter((entry) => entry.amount > ${i % 50});
  const rent = byKind${i}(large).get("rent") ?? 0;
  return { title: \`\${ledger.owner}: \${refused} refused\`, total: ledger.total(), rent };
}
output("public", report${i}(Number(seed)));`,
    () => "",
  );

/** Top-level statements, with no functions. */
export const flat = (lines) =>
  program(
    lines,
    "let total = Number(seed);",
    (i) => `const item${i} = { price: total % ${7 + i}, count: ${1 + (i % 5)} };
let cost${i} = item${i}.price * item${i}.count;
if (cost${i} > ${i % 90}) cost${i} -= 1;
for (let n = 0; n < item${i}.count; n++) cost${i} += n;
total = (total + cost${i}) % 65521;`,
    () => 'output("public", total);',
  );

/** One chain of calls, as deep as the program is long. */
export const chain = (lines) =>
  program(
    lines,
    "function step0(state) {\n  return state.value;\n}",
    (i) => `function step${i + 1}(state) {
  if (state.value % ${2 + (i % 9)} === 0) state.hits++;
  state.value = (state.value * 31 + ${i}) % 65521;
  return step${i}(state) + 1;
}`,
    (count) => `output("public", step${count}({ value: Number(seed), hits: 0 }));`,
  );

/** Each helper calls three earlier ones, so the paths through the program far outnumber its functions. */
export const fanOut = (lines) =>
  program(
    lines,
    "function helper0(n) {\n  return { value: n };\n}",
    (i) => `function helper${i + 1}(n) {
  if (n <= 0) return { value: ${i} };
  const left = helper${i}(n - 1);
  const right = helper${i >> 1}(n - 2);
  return { value: left.value + right.value + helper${Math.max(0, i - 3)}(n - 3).value };
}`,
    (count) => `output("public", helper${count}(seed % 8));`,
  );

// Rows of integers as text, which the runtime's `unpack` reads. Each number becomes a token: its difference from the one
// before, or from the start of the row before. Token 0 ends a row. A run of tokens that came earlier is given as its
// length, its distance back, and `!`. No character used needs an escape in a string.

const [LOW_DIGITS, FIRST_LOW, HIGH_DIGITS, FIRST_HIGH] = [44, 48, 34, 93];
const MIN_RUN = 4;
const HASH_SIZE = 1 << 16;
/** How many earlier places with the same start are tried for a run. */
const MAX_TRIES = 24;

/** A table whose plain text is shorter would not pay for the code that unpacks it. */
export const WORTH_PACKING = 1500;

function digitsOf(token: number): string {
  let text = String.fromCharCode(FIRST_LOW + (token % LOW_DIGITS));
  for (let high = Math.floor(token / LOW_DIGITS); high > 0; high = Math.floor((high - 1) / HIGH_DIGITS))
    text = String.fromCharCode(FIRST_HIGH + ((high - 1) % HIGH_DIGITS)) + text;
  return text;
}

function tokensOf(rows: number[][], stride: number): number[] {
  const tokens: number[] = [];
  const starts = [0, 0];
  for (const row of rows) {
    row.forEach((number, index) => {
      const base = index < stride ? starts[index] : row[index - stride];
      tokens.push(number < base ? 2 * (base - number) : 2 * (number - base) + 1);
      if (index < stride) starts[index] = number;
    });
    tokens.push(0);
  }
  return tokens;
}

/** The numbers must fit in 32 bits. With a stride of 2 the rows hold pairs, and each is compared with the pair before. */
export function pack(rows: number[][], stride: 1 | 2 = 1): string {
  const tokens = tokensOf(rows, stride);
  const latest = new Int32Array(HASH_SIZE).fill(-1);
  const earlier = new Int32Array(tokens.length);
  const hashAt = (at: number): number => {
    let hash = 0;
    for (let i = 0; i < MIN_RUN; i++) hash = Math.imul(hash + (tokens[at + i] ?? 0), 0x9e3779b1);
    return hash >>> 16;
  };
  const parts: string[] = [];
  for (let at = 0; at < tokens.length;) {
    let [length, distance] = [1, 0];
    for (let from = latest[hashAt(at)], tries = 0; from >= 0 && tries < MAX_TRIES; from = earlier[from], tries++) {
      let same = 0;
      while (at + same < tokens.length && tokens[from + same] === tokens[at + same]) same++;
      if (same > length) [length, distance] = [same, at - from];
    }
    const run = `${digitsOf(length)}${digitsOf(distance)}!`;
    const pays =
      length > run.length ||
      tokens
        .slice(at, at + length)
        .map(digitsOf)
        .join("").length > run.length;
    parts.push(distance > 0 && pays ? run : digitsOf(tokens[at]));
    for (const end = at + (distance > 0 && pays ? length : 1); at < end; at++) {
      const hash = hashAt(at);
      earlier[at] = latest[hash];
      latest[hash] = at;
    }
  }
  return parts.join("");
}

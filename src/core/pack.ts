// Rows of integers as text, which the runtime's `unpack` reads. Each number becomes a token: its difference from the one
// before, or from the start of the row before. Token 0 ends a row. A run of tokens that came earlier is given as its
// length, its distance back, and `!`. No character used needs an escape in a string.

const [LOW_DIGITS, FIRST_LOW, HIGH_DIGITS, FIRST_HIGH] = [44, 48, 34, 93];
const RUN_MARK = 33;
const MIN_RUN = 4;
const HASH_SIZE = 1 << 16;
/** How many earlier places with the same start are tried for a run. */
const MAX_TRIES = 8;

/** A table whose plain text is shorter would not pay for the code that unpacks it. */
export const WORTH_PACKING = 1500;

function addDigits(codes: number[], token: number): void {
  const start = codes.push(FIRST_LOW + (token % LOW_DIGITS)) - 1;
  for (let high = Math.floor(token / LOW_DIGITS); high > 0; high = Math.floor((high - 1) / HIGH_DIGITS))
    codes.splice(start, 0, FIRST_HIGH + ((high - 1) % HIGH_DIGITS));
}

/** Exact for all but very large tokens. */
const widthOf = (token: number): number => (token < LOW_DIGITS ? 1 : token < LOW_DIGITS * (HIGH_DIGITS + 1) ? 2 : 3);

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
    for (let i = at; i < at + MIN_RUN && i < tokens.length; i++) hash = Math.imul(hash + tokens[i], 0x9e3779b1);
    return hash >>> 16;
  };
  const codes: number[] = [];
  for (let at = 0; at < tokens.length;) {
    let [length, distance] = [1, 0];
    for (let from = latest[hashAt(at)], tries = 0; from >= 0 && tries < MAX_TRIES; from = earlier[from], tries++) {
      let same = 0;
      while (at + same < tokens.length && tokens[from + same] === tokens[at + same]) same++;
      if (same > length) [length, distance] = [same, at - from];
    }
    let saved = -1 - widthOf(length) - widthOf(distance);
    for (let i = 0; i < length && saved <= 0; i++) saved += widthOf(tokens[at + i]);
    if (saved > 0) {
      addDigits(codes, length);
      addDigits(codes, distance);
      codes.push(RUN_MARK);
    } else addDigits(codes, tokens[at]);
    for (const end = at + (saved > 0 ? length : 1); at < end; at++) {
      const hash = hashAt(at);
      earlier[at] = latest[hash];
      latest[hash] = at;
    }
  }
  return new TextDecoder().decode(Uint8Array.from(codes));
}

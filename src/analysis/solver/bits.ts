/** A set of small numbers, 30 to a word, so that each word stays a small integer. */
export type Bits = number[];

const WIDTH = 30;

export function hasBit(bits: Bits, id: number): boolean {
  const word = Math.floor(id / WIDTH);
  return word < bits.length && (bits[word] & (1 << (id % WIDTH))) !== 0;
}

export function setBit(bits: Bits, id: number): void {
  const word = Math.floor(id / WIDTH);
  while (bits.length <= word) bits.push(0);
  bits[word] |= 1 << (id % WIDTH);
}

/** Visits what is in `bits` and not in `known`, and says how many there were. */
export function eachMissing(bits: Bits, known: Bits, visit: (id: number) => void): number {
  let count = 0;
  for (let word = 0; word < bits.length; word++) {
    for (let left = word < known.length ? bits[word] & ~known[word] : bits[word]; left !== 0; left &= left - 1) {
      visit(word * WIDTH + 31 - Math.clz32(left & -left));
      count++;
    }
  }
  return count;
}

// What `JSON.parse` would misread in silence. The text given to these functions has already parsed.

/** JSON where the text parses as JSON without losing digits, and the text itself otherwise. */
export function parseValue(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    return firstLossyNumber(text) < 0 ? value : text;
  } catch {
    return text;
  }
}

/** The strings, unsigned numbers, braces and colons, each with its offset. */
function* jsonTokens(json: string): Generator<[token: string, offset: number]> {
  let opening = -1;
  // One pattern for a whole string would overflow the stack on a long one.
  for (const { 0: token, index } of json.matchAll(/\\.|["{}:]|\d[\d.]*(?:e[+-]?\d+)?/gi)) {
    if (token !== '"') {
      if (opening < 0) yield [token, index];
    } else if (opening < 0) {
      opening = index;
    } else {
      yield [json.slice(opening, index + 1), opening];
      opening = -1;
    }
  }
}

/** The offset of the first number that a double cannot give back, or -1. */
export function firstLossyNumber(json: string): number {
  for (const [token, offset] of jsonTokens(json)) {
    if (/^\d/.test(token) && significantDigits(token) !== significantDigits(String(Number(token)))) return offset;
  }
  return -1;
}

const significantDigits = (number: string): string =>
  /[1-9](?:\d*[1-9])?/.exec(number.replace(/\.|e.*/gi, ""))?.[0] ?? "";

/** The offset of the colon after the first key that its object already has, or -1. */
export function firstRepeatedKey(json: string): number {
  const objects: Set<unknown>[] = [];
  let previous = "";
  for (const [token, offset] of jsonTokens(json)) {
    if (token === "{") objects.push(new Set());
    if (token === "}") objects.pop();
    if (token === ":") {
      const key: unknown = JSON.parse(previous);
      if (objects.at(-1)!.has(key)) return offset;
      objects.at(-1)!.add(key);
    }
    previous = token;
  }
  return -1;
}

// Inputs as JSON, minding what `JSON.parse` would misread in silence.

import { lineAtEnd } from "./decode.ts";
import { UsageError } from "./options.ts";

/** The entries of a file of inputs. Throws a `UsageError` that blames the file `name`. */
export function parseInputs(text: string, name?: string): [string, unknown][] {
  let inputs: unknown;
  try {
    inputs = JSON.parse(text);
  } catch {
    // The engine's message quotes the text, which may be secret, and often has no place.
    throw new UsageError("The inputs are not valid JSON.", name, lineAtEnd(text.slice(0, firstFault(text))));
  }
  if (typeof inputs !== "object" || inputs === null || Array.isArray(inputs)) {
    throw new UsageError("The inputs must be a JSON object, with one key for each input.", name);
  }
  const lossy = firstLossyNumber(text);
  if (lossy >= 0) {
    throw new UsageError("A number would lose digits. Write it as a string.", name, lineAtEnd(text.slice(0, lossy)));
  }
  const repeated = firstRepeatedKey(text);
  if (repeated >= 0)
    throw new UsageError("An object has the same key twice.", name, lineAtEnd(text.slice(0, repeated)));
  return Object.entries(inputs);
}

/** JSON where the text parses as JSON without losing digits, and the text itself otherwise. */
export function parseValue(text: string): unknown {
  return isJson(text) && firstLossyNumber(text) < 0 ? JSON.parse(text) : text;
}

/** Strings, punctuation, and whatever else lies between spaces, each with its offset. */
function* jsonTokens(json: string): Generator<[token: string, offset: number]> {
  let opening = -1;
  // One pattern for a whole string would overflow the stack on a long one.
  for (const { 0: token, index } of json.matchAll(/\\.?|["{}[\]:,]|[^\\"{}[\]:, \t\r\n]+/g)) {
    if (token !== '"') {
      if (opening < 0) yield [token, index];
    } else if (opening < 0) {
      opening = index;
    } else {
      yield [json.slice(opening, index + 1), opening];
      opening = -1;
    }
  }
  if (opening >= 0) yield [json.slice(opening), opening];
}

/** The offset of the first token that cannot stand where it does, or else of the end of the last one. */
function firstFault(text: string): number {
  const closers: string[] = [];
  // The kinds of token that may come next: punctuation, `k` for a key, and `v` for any other scalar.
  const value = "v{[";
  let expected = value;
  for (const [token, offset] of jsonTokens(text)) {
    const kind = /^[{}[\]:,]/.test(token) ? token : token[0] === '"' && expected[0] === "k" ? "k" : "v";
    if (!expected.includes(kind) || ("kv".includes(kind) && !isJson(token))) return offset;
    if (kind === "{" || kind === "[") closers.push(kind === "{" ? "}" : "]");
    if (kind === "}" || kind === "]") closers.pop();
    const closer = closers.at(-1);
    const item = closer === "}" ? "k" : value;
    const after: Record<string, string> = { "{": "k}", "[": `${value}]`, k: ":", ":": value, ",": item };
    expected = after[kind] ?? (closer ? `,${closer}` : "");
  }
  return text.trimEnd().length;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** The offset of the first number that a double cannot give back, or -1. */
function firstLossyNumber(json: string): number {
  for (const [token, offset] of jsonTokens(json)) {
    if (/^-?\d/.test(token) && significantDigits(token) !== significantDigits(String(Number(token)))) return offset;
  }
  return -1;
}

const significantDigits = (number: string): string =>
  /[1-9](?:\d*[1-9])?/.exec(number.replace(/\.|e.*/gi, ""))?.[0] ?? "";

/** The offset of the colon after the first key that its object already has, or -1. */
function firstRepeatedKey(json: string): number {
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

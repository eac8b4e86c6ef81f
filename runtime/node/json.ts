// Inputs as JSON, minding what `JSON.parse` would misread in silence.

import { lineAtEnd } from "./decode.ts";
import { UsageError } from "./options.ts";

/** The entries of a file of inputs. Throws a `UsageError` that blames the file `name`. */
export function parseInputs(text: string, name?: string): [string, unknown][] {
  let inputs: unknown;
  try {
    inputs = JSON.parse(text);
  } catch (error) {
    // The engine's message quotes the text, which may be secret.
    const offset = /at position (\d+)/.exec(String(error))?.[1];
    const line = offset === undefined ? undefined : lineAtEnd(text.slice(0, Number(offset)));
    throw new UsageError("The inputs are not valid JSON.", name, line);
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
  try {
    const value: unknown = JSON.parse(text);
    return firstLossyNumber(text) < 0 ? value : text;
  } catch {
    return text;
  }
}

/** The strings, unsigned numbers, braces and colons of valid JSON, each with its offset. */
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
function firstLossyNumber(json: string): number {
  for (const [token, offset] of jsonTokens(json)) {
    if (/^\d/.test(token) && significantDigits(token) !== significantDigits(String(Number(token)))) return offset;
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

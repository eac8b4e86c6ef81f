import { inherited, isObject } from "./tree.ts";

/** The text of a thrown value, such as `RangeError: too high`. It reads data properties only, so runs no code. */
export function describe(value: unknown): string {
  if (!isObject(value)) return String(value);
  const data = (object: object, key: string): string | undefined => {
    const item: unknown = inherited(object, key)?.value;
    return isObject(item) || item === undefined ? undefined : String(item);
  };
  const message = data(value, "message");
  if (message !== undefined) return [data(value, "name"), message].filter((part) => part).join(": ");
  return `{ ${Object.keys(value)
    .map((key) => `${key}: ${data(value, key) ?? "..."}`)
    .join(", ")} }`;
}

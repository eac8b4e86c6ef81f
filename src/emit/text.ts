// Literals as text that stays on one line and can sit inside an HTML `<script>` element.

/** What would end or confuse a script element, be changed by an HTML parser, or pass for a source map comment. */
const HAZARD = /<(?=\/?script|!--)|#(?=\s*source(?:Mapping)?URL)|[\0\r\u2028\u2029\p{Cs}]/iu;
const HAZARDS = new RegExp(HAZARD, "giu");

/** Most text needs no escape, and this is far quicker to test for. */
const PLAIN = /^[ !$-;=-[\]-~]*$/;

const defuse = (text: string): string =>
  text.replace(HAZARDS, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);

export const isHazardous = (text: string): boolean => HAZARD.test(text);

export const quote = (text: string): string => (PLAIN.test(text) ? `"${text}"` : defuse(JSON.stringify(text)));

/** The raw text of an untagged template's part. */
export const templateText = (cooked: string): string =>
  quote(cooked)
    .slice(1, -1)
    .replace(/\\.|`|\$\{/g, (match) => (match === '\\"' ? '"' : match[0] === "\\" ? match : `\\${match}`));

/** JSON-like data on one line. Its keys are identifiers, and those that hold `undefined` are left out. */
export function dataText(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map(dataText).join(", ")}]`;
  const fields: string[] = [];
  for (const key of Object.keys(value) as (keyof typeof value)[])
    if (value[key] !== undefined) fields.push(`${key}: ${dataText(value[key])}`);
  return `{ ${fields.join(", ")} }`;
}

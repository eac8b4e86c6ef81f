// A table is an array of rows of text, headings first. It is printed as Markdown, aligned to suit a terminal too.

export const MISSED = "**missed**";
export const FAILED = "**failed**";

export const verdict = (met) => (met ? "met" : MISSED);

export const number = (value, digits = 0) =>
  value.toLocaleString("en-GB", { minimumFractionDigits: digits, maximumFractionDigits: digits });

/** Three significant digits, or the whole number. */
export const figure = (value) => number(value, value < 10 ? 2 : value < 100 ? 1 : 0);

export const megabytes = (bytes) => `${figure(bytes / 1e6)} MB`;

export function markdown(rows) {
  const widths = rows[0].map((_, column) => Math.max(4, ...rows.map((row) => (row[column] ?? "").length)));
  const cell = (text = "", column) => (column === 0 ? text.padEnd(widths[0]) : text.padStart(widths[column]));
  const line = (row) => `| ${widths.map((_, column) => cell(row[column], column)).join(" | ")} |`;
  const rule = widths.map((width, column) => "-".repeat(width - 1) + (column === 0 ? "-" : ":"));
  return [rows[0], rule, ...rows.slice(1)].map(line).join("\n");
}

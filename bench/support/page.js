// Writes results into the manual. Each section owns the text between its two markers.

import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { chart } from "./chart.js";
import { markdown } from "./table.js";

const PAGE = new URL("../../docs/performance.md", import.meta.url);
const CHART = new URL("../../docs/performance.svg", import.meta.url);

export function record(section, { table, series }) {
  const machine = `Node ${process.versions.node}, ${cpus()[0]?.model.trim() ?? process.arch}, ${cpus().length} cores`;
  const page = readFileSync(PAGE, "utf8");
  const opening = `<!-- bench:${section} -->`;
  const start = page.indexOf(opening);
  const end = page.indexOf("<!-- /bench -->", start);
  if (start < 0 || end < 0) throw new Error(`docs/performance.md has no markers for ${section}.`);
  const picture = series
    ? ["![Time over plain JavaScript's in each mode, as in the table below](performance.svg)"]
    : [];
  const blocks = [opening, ...picture, markdown(table), `\`npm run bench -- ${section}\` on ${machine}.`];
  writeFileSync(PAGE, `${page.slice(0, start)}${blocks.join("\n\n")}\n\n${page.slice(end)}`);
  if (series) writeFileSync(CHART, chart(series, machine));
}

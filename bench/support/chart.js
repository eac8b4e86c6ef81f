// One row for each mode: a bar to its geometric mean, and a dot for each kernel, on a logarithmic axis.

import { figure } from "./table.js";

const NAMES = {
  static: "Penstock, static",
  dynamic: "Penstock, dynamic",
  tainted: "Penstock, tainted",
  unoptimised: "Penstock, unoptimised",
  quickjs: "QuickJS",
  jalangi: "Jalangi2 with taint",
};
const TICKS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000];
const [WIDTH, LEFT, RIGHT, TOP, ROW] = [800, 200, 700, 76, 38];

// The chart has its own background, since a page's theme may differ from the system's.
const STYLE = `text { font: 14px system-ui, sans-serif; fill: #1f2328 }
.title { font-size: 17px; font-weight: 600 } .mean { font-weight: 600 } .note { font-size: 12px; fill: #59636e }
.paper { fill: #fff } line { stroke: #d8dee4 } .plain { stroke: #1f2328 } circle { fill: #1f2328; opacity: 0.6 }
.own { fill: #54aeff } .peer { fill: #c3cbd3 }
@media (prefers-color-scheme: dark) {
  text, circle { fill: #f0f6fc } .note { fill: #9ea7b3 } .paper { fill: #0d1117 }
  line { stroke: #30363d } .plain { stroke: #f0f6fc } .own { fill: #1f6feb } .peer { fill: #4d5661 }
}`;

function text(x, y, content, { kind = "", anchor = "start" } = {}) {
  const escaped = content.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text x="${x}" y="${y}" class="${kind}" text-anchor="${anchor}">${escaped}</text>`;
}

export function chart(series, machine) {
  const rows = series.filter(({ ratios }) => ratios.length > 0);
  const all = rows.flatMap(({ ratios }) => ratios);
  const low = TICKS.findLast((tick) => tick <= Math.min(0.5, ...all)) ?? Math.min(...all);
  const high = TICKS.find((tick) => tick >= Math.max(2, ...all)) ?? Math.max(...all);
  const x = (ratio) => Math.round(LEFT + ((RIGHT - LEFT) * Math.log(ratio / low)) / Math.log(high / low));
  const bottom = TOP + ROW * rows.length;
  const height = bottom + 58;

  const axis = TICKS.filter((tick) => tick >= low && tick <= high).flatMap((tick) => [
    `<line x1="${x(tick)}" x2="${x(tick)}" y1="${TOP}" y2="${bottom}" class="${tick === 1 ? "plain" : ""}"/>`,
    text(x(tick), bottom + 18, `${tick}×`, { kind: "note", anchor: "middle" }),
  ]);
  const bars = rows.flatMap(({ mode, ratios, mean }, index) => {
    const y = TOP + ROW * (index + 0.5);
    const kind = NAMES[mode].startsWith("Penstock") ? "own" : "peer";
    const [from, to] = [x(Math.min(1, mean)), x(Math.max(1, mean))];
    return [
      text(20, y + 5, NAMES[mode]),
      `<rect x="${from}" y="${y - 12}" width="${Math.max(2, to - from)}" height="24" class="${kind}"/>`,
      ...ratios.map((ratio, n) => `<circle cx="${x(ratio)}" cy="${y + 6 * ((n % 3) - 1)}" r="2.5"/>`),
      text(WIDTH - 20, y + 5, `${figure(mean)}×`, { kind: "mean", anchor: "end" }),
    ];
  });
  const title = "Running time over plain JavaScript's";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">`,
    `<title>${title}</title>`,
    `<style>\n${STYLE}\n</style>`,
    `<rect width="${WIDTH}" height="${height}" rx="8" class="paper"/>`,
    text(20, 32, title, { kind: "title" }),
    text(20, 53, "Bars are geometric means, and dots are kernels. Logarithmic scale; less is better.", {
      kind: "note",
    }),
    text(WIDTH - 20, TOP - 2, "mean", { kind: "note", anchor: "end" }),
    ...axis,
    ...bars,
    text(20, height - 14, machine, { kind: "note" }),
    "</svg>\n",
  ].join("\n");
}

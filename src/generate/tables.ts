// The tables that the instances of a program share, as text. Large ones are packed, and unpacked as the program loads.

import type { Graph } from "../../runtime/heap.ts";
import type { TaskGraph } from "../../runtime/tasks/order.ts";
import { pack, WORTH_PACKING } from "../core/pack.ts";
import type { Output } from "./output.ts";

/** Text from the source may be in it, which must not end a script element. */
export const dataOf = (value: unknown): string =>
  JSON.stringify(value).replace(/[<\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);

function shorter(out: Output, value: unknown, packed: () => string): string {
  const plain = dataOf(value);
  return out.plan.optimized && plain.length >= WORTH_PACKING ? packed() : plain;
}

const rowsOf = (out: Output, rows: number[][], stride?: 2): string =>
  `${out.helper("unpack").name}(${dataOf(pack(rows, stride))}${stride ? `, ${stride}` : ""})`;

/** Numbers in one column are alike, and so pack better than those in one record. */
const columnsOf = (records: unknown[][], ...indices: number[]): number[][] =>
  indices.map((index) => records.map((record) => record[index] as number));

export function graphText(out: Output, graph: Graph | TaskGraph): string {
  return shorter(out, graph, () => {
    const { sites } = graph;
    const lists = [0, 1].map((index) =>
      rowsOf(
        out,
        sites.map((site) => site[index] as number[]),
        2,
      ),
    );
    const textOf = (key: string, value: unknown): string => {
      if (key === "sites")
        return `${out.helper("zipped").name}(${lists.join()}, ...${rowsOf(out, columnsOf(sites, 2, 3, 4, 5))})`;
      if (key === "next" || key === "frames") return rowsOf(out, value as number[][]);
      return Array.isArray(value) && value.length > 8 ? `${rowsOf(out, [value])}[0]` : dataOf(value);
    };
    const fields = Object.entries(graph).filter(([, value]) => value !== undefined);
    return `{ ${fields.map(([key, value]) => `${key}: ${textOf(key, value)}`).join(", ")} }`;
  });
}

export function risksText(out: Output): string {
  const { list } = out.risks;
  return shorter(out, list, () => {
    const risks = list.filter((risk) => risk !== 0);
    const subjects = [...new Set([undefined, ...risks.map((risk) => risk[3])])];
    const indices = new Map(subjects.map((subject, index) => [subject, index]));
    const rows = [...columnsOf(risks, 0, 1, 2), risks.map((risk) => indices.get(risk[3])!)];
    return `${out.helper("unpackRisks").name}(${dataOf(pack(rows))}, ${dataOf(subjects.slice(1))})`;
  });
}

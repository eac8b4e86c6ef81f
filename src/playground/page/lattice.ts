import type { Execution, State } from "../../reference/index.ts";
import { svg } from "./dom.ts";

const ROW_HEIGHT = 42;
const MARGIN = 16;
const LETTER_WIDTH = 7.5;

interface Point {
  name: string;
  x: number;
  y: number;
  /** This label and all that flow to it. */
  below: Set<string>;
}

/** A Hasse diagram, in which each label stands one row above the highest label that it covers. */
export class Diagram {
  readonly #points = new Map<string, Point>();
  readonly #covers: Execution["lattice"]["covers"];
  readonly #width: number;
  readonly #height: number;

  constructor({ labels, covers }: Execution["lattice"]) {
    this.#covers = covers;
    const rows: Point[][] = [];
    for (const name of labels) {
      const covered = covers.filter(([, upper]) => upper === name).map(([lower]) => this.#point(lower));
      const point = { name, x: 0, y: 0, below: new Set([name, ...covered.flatMap(({ below }) => [...below])]) };
      const rank = rows.findLastIndex((row) => covered.some((lower) => row.includes(lower))) + 1;
      (rows[rank] ??= []).push(point);
      this.#points.set(name, point);
    }

    const column = 2 * MARGIN + LETTER_WIDTH * Math.max(...labels.map((name) => name.length));
    const widest = Math.max(...rows.map((row) => row.length));
    this.#width = column * widest;
    this.#height = 2 * MARGIN + ROW_HEIGHT * (rows.length - 1);
    for (const [rank, row] of rows.entries()) {
      for (const [index, point] of row.entries()) {
        point.x = MARGIN + column * (index + (widest - row.length) / 2);
        point.y = this.#height - MARGIN - ROW_HEIGHT * rank;
      }
    }
  }

  /** Draws the labels that a variable may still have, and those that the last step ruled out. */
  draw(variable: string, now: State, before: State): SVGElement {
    const holds = ({ low, high }: State, { name, below }: Point): boolean =>
      below.has(low) && this.#point(high).below.has(name);
    const state = (...ends: Point[]): string => {
      if (ends.every((point) => holds(now, point))) return "inside";
      return ends.every((point) => holds(before, point)) ? "lost" : "outside";
    };
    const points = [...this.#points.values()];
    const inside = points.filter((point) => holds(now, point)).map(({ name }) => name);
    return svg(
      "svg",
      {
        width: this.#width,
        height: this.#height,
        role: "img",
        "aria-label": `${variable} may be ${inside.join(", ")}`,
      },
      ...this.#covers.map((cover) => {
        const [a, b] = cover.map((name) => this.#point(name));
        return svg("line", { class: state(a, b), x1: a.x, y1: a.y, x2: b.x, y2: b.y });
      }),
      ...points.map((point) =>
        svg(
          "g",
          { class: state(point), transform: `translate(${point.x} ${point.y})` },
          svg("circle", { r: 6 }),
          svg("text", { x: 13, y: 4.5 }, point.name),
        ),
      ),
    );
  }

  #point(name: string): Point {
    const point = this.#points.get(name);
    if (!point) throw new Error(`The lattice has no label ${name}.`);
    return point;
  }
}

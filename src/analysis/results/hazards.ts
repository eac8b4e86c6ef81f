// What may decide an error that the engine raises at a site. No row lists every way in which its built-in can be
// misused, so such an error is taken to hang on all that the built-in has read, and on all that it could reach.

import { distinct } from "../../core/lists.ts";
import type { Site } from "../graph/nodes.ts";
import type { HeapObject, Values } from "../heap/object.ts";
import { isObject } from "../heap/values.ts";
import type { Cell, Cells } from "../labels/cell.ts";
import { BOTTOM, flatten, Join } from "../labels/join.ts";
import type { Groups } from "./groups.ts";
import type { SiteSummary } from "./model.ts";

/** These cannot fail by what they give. */
const GIVES_FREELY = new Set<unknown>(["Get", "Put", "Call", "New", "SuperCall", "Await", "Send"]);

export class Hazards {
  readonly #cells: Cells;
  readonly #groups: Groups;
  readonly #reachable = new Map<HeapObject, Cell>();

  constructor(cells: Cells, groups: Groups) {
    this.#cells = cells;
    this.#groups = groups;
  }

  /** Gives a site the cells of what decides its errors and its callees'. Under `catches`, they raise its handler's. */
  wire(site: Site, summary: SiteSummary): void {
    const { facts } = summary;
    const raw = site.audience === 2 ? site.handler.failing?.raw : undefined;
    if (!site.shown && (site.audience === 2 || facts.audience === 2)) summary.shown = this.#causesAt(site);
    if (raw && summary.shown && !site.shown) site.raise(summary.shown, raw);
    const controls = new Join();
    for (const { callee, control, catcher } of site.links) {
      if (callee.audience < 2 || (callee.fn.async && !callee.fn.generator)) continue;
      const decided = new Join(control, catcher?.decider ?? BOTTOM);
      controls.add(decided);
      const failing = callee.exit.failing;
      if (!failing) continue;
      if (catcher !== undefined) site.raise(decided, failing.raw);
      if (!raw || catcher !== undefined) continue;
      site.raise(control, raw);
      failing.capped.leadTo(raw);
    }
    if (controls.parts.length === 0) return;
    const flat = flatten(controls);
    summary.control = this.#groups.joinOf(flat.cells);
    facts.controls = distinct([...facts.controls, ...flat.operands]);
  }

  /** Leads from every cell that may decide an error at the site, or its message. */
  #causesAt({ key, seen, links, handled = [], hazards, turns, result }: Site): Cell | undefined {
    const type = (key as { type?: string }).type;
    const parts = [seen ?? BOTTOM, turns ?? BOTTOM, ...hazards];
    if (seen || !GIVES_FREELY.has(type)) for (const link of links) parts.push(link.result);
    if (!GIVES_FREELY.has(type) && type !== "ForEach") for (const part of result) parts.push(part);
    const causes = new Set(flatten(Object.assign(new Join(), { parts })).cells);
    const pending: HeapObject[] = [];
    const visit = ({ items }: Values, add: (cell: Cell) => void): void => {
      for (const object of items) {
        if (!isObject(object) || object.kind === "builtin") continue;
        if (!this.#reachable.has(object)) this.#reachable.set((pending[pending.length] = object), this.#cells.cell());
        add(this.#reachable.get(object)!);
      }
    };
    for (const values of handled) visit(values, (cell) => causes.add(cell));
    for (let object = pending.pop(); object; object = pending.pop()) {
      const whole = this.#reachable.get(object)!;
      const add = (cell: Cell): void => cell.leadTo(whole);
      add(object.shape);
      visit(object.prototypes, add);
      for (const { cell, values } of object.fields.values()) {
        add(cell);
        visit(values, add);
      }
    }
    return this.#groups.joinOf([...causes]);
  }
}

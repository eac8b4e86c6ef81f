import type * as Runtime from "../../runtime/contract.ts";
import { KEYS, UNNAMED_ELEMENTS, UNNAMED_OTHERS, VALUES, type FieldKey } from "../analysis/heap/keys.ts";
import type { Cell } from "../analysis/labels/cell.ts";
import type { Analysis, DataLayout, PortSummary } from "../analysis/results/model.ts";
import type { Fn, Port, Program } from "../core/tree.ts";
import { nodesOf } from "../core/walk.ts";
import { positionOf, type Span } from "../diagnostics/source.ts";
import type { Sink } from "../evidence/ops.ts";
import type { Plan } from "../optimize/index.ts";
import { reportOn } from "../optimize/reports.ts";
import type { DataLabels, Label } from "../policy/types.ts";
import type { Layout } from "./layout.ts";
import { minimalLayouts } from "./minimal.ts";

/** The places that run-time errors can name. */
export class Places {
  readonly list: Runtime.Place[] = [];
  readonly #plan: Plan;
  readonly #ids = new Map<object, number>();

  constructor(plan: Plan) {
    this.#plan = plan;
  }

  of(at: Span): number {
    return this.#once(at, () => positionOf(at));
  }

  ofCheck(subject: Sink | Cell): number {
    return this.#once(subject, () => {
      const { reports, analysis } = this.#plan;
      const { at, code, sink, advice, paths } =
        reports.get(subject) ?? reportOn(subject, [], analysis.program.policy.lattice);
      const steps = paths.map(({ path, notes }) => ({
        port: path.port?.id ?? -1,
        steps: notes.map(([place, message]): Runtime.Step => [this.of(place), message]),
      }));
      return { ...positionOf(at), check: { code, sink, advice, paths: steps } };
    });
  }

  ofThrow(node: { at: Span }): number {
    return this.#once(node, () => ({ ...positionOf(node.at), quotable: this.#plan.quotable.get(node) }));
  }

  #once(key: object, make: () => Runtime.Place): number {
    if (!this.#ids.has(key)) this.#ids.set(key, this.list.push(make()) - 1);
    return this.#ids.get(key)!;
  }
}

export function manifestOf(
  plan: Plan,
  layout: Layout,
  places: Places,
  awaits: (entry: Fn) => boolean,
): Runtime.Manifest {
  const { program, ports, excludedKeys, waiting, callingHost } = plan.analysis;
  const { lattice, console } = program.policy;
  const layouts = new DataLayouts(layout);
  const describe = (port: Port): Runtime.Port => {
    const entering = ports.get(port);
    const { fn, returns, kind } = program.entries.find((entry) => entry.port === port) ?? {};
    const { throws, unexpected, pure } = port.host ?? {};
    return {
      kind: port.kind,
      name: port.name,
      labels: labelsOf(port.labels, excludedKeys),
      returns: returns === "?" ? null : returns,
      async: (fn && (awaits(fn) || callingHost.has(fn))) || undefined,
      data: kind === "data" || undefined,
      throws,
      unexpected: unexpected || undefined,
      pure: pure || undefined,
      slot: entering ? layouts.slot(entering) : [-1, -1],
      place: places.of(port.at),
    };
  };
  const described = program.ports.map(describe);
  const { list, renumbered } = minimalLayouts(layouts.list);
  for (const port of described) port.slot = renumbered(port.slot);
  const { names: labels, principals } = lattice;
  return {
    labels,
    principals,
    console,
    constants: constantsOf(program),
    waits: waiting.has(program.main),
    places: places.list,
    ports: described,
    layouts: list,
  };
}

function labelsOf(labels: DataLabels, excluded: Analysis["excludedKeys"]): Runtime.DataLabels {
  if (!(labels instanceof Map)) return labels === "?" ? null : labels;
  const listed = [...labels].map(([key, inner]): [string, Runtime.DataLabels] => [key, labelsOf(inner, excluded)]);
  return { keys: [...listed, ...[...(excluded.get(labels) ?? [])].map((key): [string] => [key])] };
}

function constantsOf({ functions }: Program): Label {
  let joined = 0;
  const add = (label: Label | "?" | undefined): void => void (joined |= typeof label === "number" ? label : 0);
  for (const fn of functions) {
    for (const { label } of [fn, ...fn.params, ...fn.hoisted, fn.rest ?? fn]) add(label);
    nodesOf(fn).forEach((node) => {
      if (node.type === "Cast") add(node.label);
      if (node.type === "Put") add(node.field?.label);
      if (node.type === "Declare" || node.type === "ForEach") add(node.binding.label ?? node.binding.interval?.low);
      if (node.type === "Class")
        for (const member of node.members) if (member.type === "StaticField") add(member.label);
    });
  }
  return joined;
}

/** Tells the host boundary which cell each part of entering data raises. */
class DataLayouts {
  readonly list: Runtime.Layout[] = [];
  readonly #layout: Layout;
  readonly #ids = new Map<DataLayout, number>();
  readonly #needed = new Map<DataLayout, boolean>();

  constructor(layout: Layout) {
    this.#layout = layout;
  }

  slot({ cell, layout: data }: PortSummary): Runtime.Slot {
    const number = this.#numberOf(cell);
    // Without a layout, marks further down would raise this cell.
    return [number, data && (number >= 0 || this.#isNeeded(data)) ? this.#idOf(data) : -1];
  }

  #numberOf(cell: Cell): number {
    return (cell.origin?.arriving ? this.#layout.numbers.of(cell, "write") : undefined) ?? -1;
  }

  #isNeeded(root: DataLayout): boolean {
    if (!this.#needed.has(root)) {
      const below = new Set([root]);
      for (const { parts } of below) for (const { layout } of parts.values()) if (layout) below.add(layout);
      const cells = [...below].flatMap(({ shape, parts }) => [shape, ...[...parts.values()].map(({ cell }) => cell)]);
      this.#needed.set(
        root,
        cells.some((cell) => this.#numberOf(cell) >= 0),
      );
    }
    return this.#needed.get(root)!;
  }

  #idOf(data: DataLayout): number {
    if (this.#ids.has(data)) return this.#ids.get(data)!;
    const { shape, parts, deferred } = data;
    const id = this.list.length++;
    this.#ids.set(data, id);
    const slotOf = (key: FieldKey): Runtime.Slot => this.slot(parts.get(key)!);
    const names = [...parts.keys()].filter((key) => typeof key === "string");
    const labels = deferred
      .map(([cell, label]): [number, Label] => [this.#numberOf(cell), label])
      .filter(([cell]) => cell >= 0);
    this.list[id] = {
      shape: this.#numberOf(shape),
      keys: names.map((name) => [name, slotOf(name)]),
      elements: slotOf(UNNAMED_ELEMENTS),
      others: slotOf(UNNAMED_OTHERS),
      members: parts.has(KEYS) ? slotOf(KEYS) : undefined,
      values: parts.has(VALUES) ? slotOf(VALUES) : undefined,
      labels: labels.length > 0 ? labels : undefined,
    };
    return id;
  }
}

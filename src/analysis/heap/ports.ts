import type { Port } from "../../core/tree.ts";
import type { DataLabels, Label } from "../../policy/types.ts";
import { Data, type Entering } from "./data.ts";
import type { Heap } from "./heap.ts";

/** The data that enters through each port, made when the program first uses the port. */
export class Ports {
  readonly opened = new Map<Port, Entering>();
  readonly excludedKeys = new Map<DataLabels, Set<string>>();
  readonly #heap: Heap;
  readonly #top: Label;

  /** The data of the `coarse` ports is modelled by few objects. */
  constructor(heap: Heap, top: Label, coarse: Port[]) {
    this.#heap = heap;
    this.#top = top;
    for (const port of coarse) this.open(port, true);
  }

  open(port: Port, coarse = false): Entering {
    if (!this.opened.has(port))
      this.opened.set(
        port,
        Data.entering(this.#heap, { port, top: this.#top, excludedKeys: this.excludedKeys }, coarse),
      );
    return this.opened.get(port)!;
  }
}

import type { Code, Details } from "../../diagnostics/catalogue.ts";
import { BOTTOM, Join, type Cell, type Source } from "../cell.ts";
import type { Field, HeapObject, Kind } from "../heap/object.ts";
import type { Flow, Value, Values } from "../heap/values.ts";
import { Pool } from "../pool.ts";
import type { Site } from "../site.ts";
import type { World } from "../world.ts";

/** A flow that more can be poured into. */
export interface Basin extends Flow {
  label: Join;
}

/** One step of what a site does. Steps nest, since a built-in may call a getter that is another built-in. */
export class Operation {
  readonly world: World;
  readonly site: Site;
  /** What decides that this step happens at all. It raises all that the step writes. */
  readonly guard: Source;
  /**
   * Inside a built-in: everything that it has read. Whether a built-in runs a getter or a `toString` can hang on any
   * of that, so it is the pc of each such call, and no row has to say more.
   */
  readonly seen: Join | undefined;

  constructor(world: World, site: Site, guard: Source = BOTTOM, seen?: Join) {
    this.world = world;
    this.site = site;
    this.guard = guard;
    this.seen = seen;
  }

  basin(...labels: Source[]): Basin {
    const label = new Join(...labels);
    const values = this.world.values();
    this.seen?.add(label);
    if (this.seen) (this.site.handled ??= []).push(values);
    return { values, label };
  }

  /** A step that happens only as `label` decides. */
  under(label: Source): Operation {
    return new Operation(this.world, this.site, new Join(this.guard, label), this.seen);
  }

  /** The pc of a call that the engine makes unasked, given what is known to decide it. */
  implicit(label: Source): Source {
    return this.seen ? new Join(label, this.seen) : label;
  }

  raise(label: Source, cell: Cell): void {
    this.site.raise(label, cell);
    if (this.guard !== BOTTOM) this.site.raise(this.guard, cell);
  }

  store(field: Field, { values, label }: Flow): void {
    values.into(field.values);
    this.raise(label, field.cell);
  }

  allocate(kind: Kind, prototype?: string): HeapObject {
    const object = this.world.object(kind, prototype);
    this.raise(BOTTOM, object.shape);
    return object;
  }

  refuse<C extends Code>(code: C, details: Details<C>): void {
    this.world.diagnostics.report(code, this.site.at, details);
  }
}

export function pour(from: Flow, to: Basin): void {
  from.values.into(to.values);
  to.label.add(from.label);
}

export const flow = (values: Values, ...labels: Source[]): Flow => ({
  values,
  label: labels.length === 1 ? labels[0] : new Join(...labels),
});

export const only = (value: Value, label: Source = BOTTOM): Flow => ({ values: Pool.of(value), label });

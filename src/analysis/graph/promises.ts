import type { Audience } from "../../../runtime/tasks/jobs.ts";
import { OUTCOME, REASON, STATUS, TIMING } from "../heap/keys.ts";
import type { Field, HeapObject } from "../heap/object.ts";
import type { Cell } from "../labels/cell.ts";

/** How the promises of one allocation may settle, and where a rejection goes. */
export class Settlement<Site> {
  readonly object: HeapObject;
  /** Shared by all the promises that one piece of code makes, since the code tells the runtime. */
  readonly reach: { audience: Audience };
  readonly outcome: Field;
  readonly reason: Field;
  /** The labels of whether it is rejected, and of when it settles, if ever. */
  readonly status: Cell;
  readonly timing: Cell;
  /** Whether it may be rejected by more than a mishap. */
  rejects = false;
  /** Whether it may be resolved with another promise, which takes longer than being rejected. */
  adopts = false;
  /** Whether a callback or a combinator takes its rejection. */
  caught = false;
  /**
   * For one that an executor settles: raised by whatever decides that it does. What the executor throws after that is
   * dropped, which is to handle it.
   */
  decider?: Cell;
  /** Those to which it passes a rejection on. */
  readonly followers = new Set<Settlement<Site>>();
  /** The sites that throw its rejection. */
  readonly awaits = new Set<Site>();

  constructor(object: HeapObject, reach: { audience: Audience }) {
    this.object = object;
    this.reach = reach;
    this.outcome = object.field(OUTCOME);
    this.reason = object.field(REASON);
    this.status = object.field(STATUS).cell;
    this.timing = object.field(TIMING).cell;
  }

  /** Whether such an audience can tell if it was rejected. Any other rejection ends the run. */
  showsStatusTo(audience: Audience): boolean {
    return audience === 2 || (audience === 1 && this.rejects);
  }
}

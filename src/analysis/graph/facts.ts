import type { Audience } from "../../../runtime/tasks/jobs.ts";
import { EMPTY } from "../../core/lists.ts";
import type { Fn } from "../../core/tree.ts";
import type { SetVar } from "../solver/set.ts";
import type { Guards } from "./guards.ts";

/** What a site is known by in every context: a node or a key of the core tree, or a captured variable. */
export type SiteKey = object;

/** What holds of an operation in any context. One piece of code serves them all, so this is what it must allow for. */
export class Facts<Site> {
  sites: Site[] = EMPTY;
  /** The functions that it may enter. */
  callees?: Fn[];
  /** The rows of the built-ins that it may call. */
  natives?: object[];
  /** Whether labels reach its callees through cells, rather than beside the arguments. */
  indirect = false;
  /** Whether the engine makes calls for it, any number of times. */
  callsBack = false;
  /** Whether an exception may leave it for a handler. */
  throws = false;
  /** Whether it suspends, or leaves work for later. */
  waits = false;
  /** Who may see the rejection of a promise that it makes. */
  audience: Audience = 0;
  /** For a computed key: the members of built-ins to which it is followed, even if it may be any string. */
  names?: SetVar<string>;
  readonly guards: Guards = {};
}

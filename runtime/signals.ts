// The ways in which compiled code unwinds. Only a `Thrown` may reach the program's handlers: anything else passes
// through them and ends the instance.

import type { Label, PlaceId } from "./contract.ts";

/** A failed check. `excess` holds only the offending bits, which optimisation preserves. */
export class Stop {
  constructor(
    readonly place: PlaceId,
    readonly excess: Label,
    readonly bound: Label,
    /** The place that describes the check: for a cell with a static label, that of its declaration. */
    readonly check: PlaceId = place,
  ) {}
}

/** A failed guard or a misuse of the boundary. Its message must hold none of the program's data. */
export class Fault {
  constructor(
    readonly code: string,
    readonly message: string,
    readonly place: PlaceId,
  ) {}
}

/** A value that the program threw, or that a built-in threw where the table allows it. */
export class Thrown {
  constructor(
    readonly value: unknown,
    readonly place: PlaceId,
  ) {}
}

/**
 * A failure that only the program's own handlers were reckoned with for: an engine error, or a rejection of the host's
 * that has a label but no `throws`. If none catches it, its `cause` ends the instance.
 */
export class Mishap extends Thrown {
  constructor(
    value: unknown,
    place: PlaceId,
    readonly cause: unknown,
  ) {
    super(value, place);
  }
}

/** Carries what nothing will catch past the handlers of whatever task is running. */
export class Uncaught {
  constructor(readonly thrown: Thrown) {}
}

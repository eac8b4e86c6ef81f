// The two ways in which a guard ends the run. Neither message may hold any of the program's data.

import type { PlaceId } from "./contract.ts";
import { Fault } from "./signals.ts";

/** The program tried to leave its closed world. */
export function refuseAccess(what: string, place: PlaceId): never {
  throw new Fault("closed-world", `The program may not ${what}.`, place);
}

export const unforeseen = (what: string): string =>
  `Penstock did not foresee ${what}, and has ended the run so that nothing leaks. Please report this.`;

/** The analysis was wrong. */
export function analysisFault(what: string, place: PlaceId): never {
  throw new Fault("analysis-fault", unforeseen(what), place);
}

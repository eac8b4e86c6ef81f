import type { Monitor } from "../machine.ts";
import type { Order } from "../order.ts";
import { hybrid, nsu, permissive } from "./flow-sensitive.ts";
import { gradual, naive, preemptive } from "./gradual.ts";
import type { MonitorName } from "./names.ts";

/** `typed` says whether the monitor relies on the gradual type system, or is purely dynamic. */
export const MONITORS: Readonly<Record<MonitorName, { typed: boolean; create: (order: Order) => Monitor }>> = {
  gradual: { typed: true, create: gradual },
  naive: { typed: true, create: naive },
  preemptive: { typed: true, create: preemptive },
  nsu: { typed: false, create: nsu },
  permissive: { typed: false, create: permissive },
  hybrid: { typed: false, create: hybrid },
};

// Apart from the monitors themselves, so that the command line can list them without loading them.

export const MONITOR_NAMES = ["gradual", "naive", "preemptive", "nsu", "permissive", "hybrid"] as const;

export type MonitorName = (typeof MONITOR_NAMES)[number];

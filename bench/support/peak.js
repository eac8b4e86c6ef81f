import { existsSync, readFileSync } from "node:fs";

const STATUS = "/proc/self/status";

/** The most resident memory that this process has had, in bytes. */
export function peakMemory() {
  // On Linux, `maxRSS` starts at the parent's size, and `VmHWM` does not.
  const own = existsSync(STATUS) && /VmHWM:\s*(\d+) kB/.exec(readFileSync(STATUS, "utf8"));
  return 1024 * (own ? Number(own[1]) : process.resourceUsage().maxRSS);
}

import { printable } from "../diagnostics/render.ts";

/** A wrong flag or an unusable file. Thrown from any command, it prints its message and exits with status 2. */
export class UsageError extends Error {}

/** A line on standard error, about the command rather than about a place in a program. */
export function printNotice(message: string): void {
  process.stderr.write(`penstock: ${message.split("\n").map(printable).join("\n")}\n`);
}

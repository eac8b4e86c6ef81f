// The errors that a host gets. Each is newly built, and quotes only what the current channel may see.

import type { Note, Position, RunError } from "./api.ts";
import type { Place } from "./contract.ts";
import { describe } from "./describe.ts";
import { features } from "./features.ts";
import type { Instance } from "./instance.ts";
import { nameLabel } from "./labels.ts";
import { Fault, Stop, Thrown } from "./signals.ts";
import { flowStopped, threw } from "./wording.ts";

/** The stack is only the place: a real one can hold the names of the program's functions, which it may compute. */
export function buildError(
  code: string,
  message: string,
  { file, line, column }: Position,
  name = "ProgramError",
): RunError {
  const stack = `${name}: ${message}\n    at ${file}:${line}:${column}`;
  return Object.assign(new Error(message), { name, stack, code, file, line, column });
}

/** Whether nothing above the current bound has entered through these ports, given as bits. */
const isLow = (instance: Instance, ports: number): boolean =>
  !instance.entered.some((label, id) => ports & (1 << (id % 30)) && label & ~instance.bound);

/** Whether a message that could hold any of the instance's data may be shown. */
export const mayQuote = (instance: Instance): boolean =>
  instance.options.reveal || (!(instance.manifest.constants & ~instance.bound) && isLow(instance, -1));

/** The error for whatever unwound the program. */
export function errorFor(instance: Instance, signal: unknown): RunError {
  const { place: id, trace = signal } = signal as { place: number; trace?: Error };
  const place: Place = instance.manifest.places[id] ?? locate(instance, trace as Error);
  if (features.stops) {
    if (signal instanceof Stop) return flowError(instance, signal, place);
  }
  if (signal instanceof Fault) return buildError(signal.code, signal.message, place);
  if (features.throws) {
    if (signal instanceof Thrown) {
      // An export's own exceptions are replies, so this is the top level, for which `quotable` was worked out.
      const shown = mayQuote(instance) || (place.quotable !== undefined && isLow(instance, place.quotable));
      return buildError("uncaught", threw("program", shown && describe(signal.value)), place);
    }
  }
  return buildError("engine-error", threw("program", mayQuote(instance) && String(signal)), place);
}

function flowError({ manifest, entered }: Instance, { excess, bound }: Stop, place: Place): RunError {
  const { code, sink, advice, paths } = place.check!;
  const path = paths.find(({ port }) => port < 0 || entered[port] & excess);
  const notes = (path?.steps ?? []).map(([id, message]): Note => {
    const { file, line, column } = manifest.places[id];
    return { message, file, line, column };
  });
  const message = flowStopped(nameLabel(manifest, excess), sink, nameLabel(manifest, bound));
  return Object.assign(buildError(code, message, place, "FlowError"), { notes: [...notes, { message: advice }] });
}

interface Frame {
  getFileName(): string | undefined;
  getLineNumber(): number;
}

/**
 * The place of the innermost frame that lies in the program. V8's structured frames are used, since no source map has
 * moved them and no message can forge them. Other engines give the start of the entry file.
 */
function locate({ manifest, anchor }: Instance, error: Error): Position {
  const hooks = Error as { prepareStackTrace?: unknown };
  const { prepareStackTrace } = hooks;
  try {
    Reflect.set(hooks, "prepareStackTrace", (_: Error, frames: Frame[]) => frames);
    const [base] = anchor!().stack as unknown as Frame[];
    for (const frame of error.stack as unknown as Frame[]) {
      const entry = manifest.lines.split(",")[base.getLineNumber() - frame.getLineNumber()];
      if (entry && frame.getFileName() === base.getFileName()) {
        const [line, column, file = 0] = entry.split(":").map(Number);
        return { file: manifest.files[file], line, column };
      }
    }
  } catch {
    // There is no anchor, or the stacks are text.
  } finally {
    Reflect.set(hooks, "prepareStackTrace", prepareStackTrace);
  }
  return manifest.places[manifest.start];
}

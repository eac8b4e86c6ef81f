// The errors that a host gets. Each is newly built, and quotes only what the current channel may see.

import type { Note, Position, RunError } from "./api.ts";
import type { PlaceId } from "./contract.ts";
import { describe } from "./describe.ts";
import { features } from "./features.ts";
import type { Instance } from "./instance.ts";
import { nameLabel } from "./labels.ts";
import { Fault, Mishap, Stop, Thrown, Uncaught } from "./signals.ts";
import { flowStopped, threw } from "./wording.ts";

/** The stack is only the place: a real one can hold the names of the program's functions, which it may compute. */
export function buildError(code: string, message: string, at: Position, name = "ProgramError"): RunError {
  const stack = `${name}: ${message}\n    at ${at.file}:${at.line}:${at.column}`;
  return Object.assign(new Error(message), { name, stack, code }, at);
}

/** Whether a message that could hold any of the instance's data may be shown. */
const mayQuote = ({ options, manifest, entered, bound }: Instance): boolean =>
  options.reveal || ![manifest.constants, ...entered].some((label = 0) => label & ~bound);

/** Runs the host's own code. What that throws becomes a fault, which no handler of the program catches. */
export function guarded<T>(instance: Instance, action: () => T, place: PlaceId = -1, isSecret?: boolean): T {
  try {
    return action();
  } catch (error) {
    if (features.staticLabels) {
      if (error instanceof Stop) throw error;
    }
    if (error instanceof Fault) throw error;
    throw hostFault(instance, error, place, isSecret);
  }
}

export function hostFault(instance: Instance, error: unknown, place: PlaceId, isSecret?: boolean): Fault {
  const fault = new Fault("host-error", threw("host", !isSecret && mayQuote(instance) && String(error)), place);
  return Object.assign(fault, { trace: new Error() });
}

/** The error for whatever unwound the program. */
export function errorFor(instance: Instance, signal: unknown): RunError {
  if (features.tasks) {
    if (signal instanceof Uncaught) return errorFor(instance, signal.thrown);
  }
  if (features.mishaps) {
    if (signal instanceof Mishap) return errorFor(instance, signal.cause);
  }
  const { place, trace = signal } = signal as { place: PlaceId; trace?: Error };
  const at = instance.manifest.places[place] ?? locate(instance, trace as Error);
  if (features.stops) {
    if (signal instanceof Stop) return flowError(instance, signal, at);
  }
  if (features.throws) {
    if (signal instanceof Thrown) {
      const shown = mayQuote(instance) || isUninfluenced(instance, instance.manifest.quotable?.[place]);
      return buildError("uncaught", threw("program", shown && describe(signal.value)), at);
    }
  }
  return signal instanceof Fault
    ? buildError(signal.code, signal.message, at)
    : buildError("engine-error", threw("program", mayQuote(instance) && String(signal)), at);
}

/** Whether none of these ports, given as bits, has brought anything above the current bound. */
const isUninfluenced = ({ entered, bound }: Instance, ports?: number): boolean =>
  ports !== undefined && !entered.some((label, id) => ports & (1 << (id % 30)) && label & ~bound);

function flowError({ manifest, entered }: Instance, { check, excess, bound }: Stop, at: Position): RunError {
  const { code, sink, advice, paths } = manifest.checks![check]!;
  const steps = paths.find(({ port }) => port < 0 || entered[port] & excess)?.steps ?? [];
  const message = flowStopped(nameLabel(manifest.lattice, excess), sink, nameLabel(manifest.lattice, bound));
  return Object.assign(buildError(code, message, at, "FlowError"), {
    notes: [...steps.map(([id, message]): Note => ({ message, ...manifest.places[id] })), { message: advice }],
  });
}

interface Frame {
  getFileName(): string | undefined;
  getLineNumber(): number;
  getColumnNumber(): number;
}

/**
 * The place of the innermost frame that lies in the program. V8's structured frames are used, since no source map has
 * moved them and no message can forge them. Other engines give the start of the entry file.
 */
function locate({ manifest, anchor }: Instance, error: Error): Position {
  const { prepareStackTrace } = Error as { prepareStackTrace?: unknown };
  try {
    Reflect.set(Error, "prepareStackTrace", (_: Error, frames: Frame[]) => frames);
    const [base] = (anchor as () => Error)().stack as unknown as Frame[];
    for (const frame of error.stack as unknown as Frame[]) {
      let entry = manifest.lines.split(",")[base.getLineNumber() - frame.getLineNumber()];
      if (entry && frame.getFileName() === base.getFileName()) {
        if (features.wrappedLines) {
          entry = entry.split(";").findLast((part) => !(Number(part.split(":")[3]) > frame.getColumnNumber()))!;
        }
        const [line, column, file = 0] = entry.split(":").map(Number);
        return { file: manifest.files[file], line, column };
      }
    }
  } catch {
    // There is no anchor, or the stacks are text.
  } finally {
    Reflect.set(Error, "prepareStackTrace", prepareStackTrace);
  }
  return manifest.places.at(-1)!;
}

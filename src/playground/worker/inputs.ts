import { parseInputs } from "../../../runtime/node/json.ts";
import type { Failure } from "../protocol.ts";

/** The text of an inputs editor: what `--inputs` accepts, or nothing. */
export function readInputs(text: string): { inputs: Record<string, unknown> } | { failure: Failure } {
  try {
    return { inputs: text.trim() === "" ? {} : Object.fromEntries(parseInputs(text)) };
  } catch (error) {
    const { message, line } = error as Error & { line?: number };
    return { failure: { code: "inputs", message: line ? `${message} See their line ${line}.` : message, notes: [] } };
  }
}

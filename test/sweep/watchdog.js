// Cuts short what takes too long. Operands can ask a built-in for a billion turns.

import { createContext, Script } from "node:vm";
import { nextTurn } from "../support/clock.js";

const LIMIT_MS = 2000;
const timed = { script: new Script("action()"), context: createContext() };

/** Runs a generator, and the microtasks wherever it yields. False if one of its steps took too long. */
export async function finishes(steps) {
  timed.context.action = () => steps.next().done;
  try {
    while (!timed.script.runInContext(timed.context, { timeout: LIMIT_MS })) await nextTurn();
    return true;
  } catch (error) {
    if (error.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    return false;
  }
}

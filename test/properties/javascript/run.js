// Runs a program, compiled or plain, and records what its host sees.

import { inputsOf } from "./inputs.js";
import { IMPORTS } from "./programs.js";
import { TICK } from "./writer.js";

/** Few enough that a recursion runs out of ticks before it runs out of stack. */
const MAX_TICKS = 600;

/** A text that tells apart whatever a host could, order of keys included. */
function show(value) {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
  if (value instanceof Map || value instanceof Set) return value.constructor.name + show([...value]);
  const entries = Object.keys(value).map((key) => `${key}:${show(value[key])}`);
  return `${Array.isArray(value) ? value.length : ""}{${entries}}`;
}

/**
 * Plays the host. An event is `{ label, text }`, and a thrown one also has a `message`. `ending` is absent when the
 * top level and all the calls finished.
 */
function play({ lattice, parts, policy, calls }, { world, watch, marks }, { start, labelled, isReply }) {
  const events = [];
  // Who may read an error's quotation: the console's reader at top level, and then that of each call's result.
  let channel = lattice.bottom;
  const record = (label, kind, value) => void events.push({ label, text: `${kind} ${show(value)}` });
  const part = (name) => {
    const value = Array.isArray(world[name]) ? [...world[name]] : world[name];
    return labelled && marks && parts[name].marked ? labelled(value, parts[name].label) : value;
  };
  try {
    const instance = start({
      inputs: inputsOf(part, watch),
      onOutput: (label, value) => record(label, "output", value),
      console: { log: (...values) => record(lattice.bottom, "log", values) },
      host: {
        track: (value) => record(lattice.bottom, "track", value),
        ask: () => (record(lattice.bottom, "ask"), part("answer")),
      },
    });
    for (const [index, { name, secret, second }] of calls.entries()) {
      const { returns } = policy.exports[name];
      channel = returns === "?" ? lattice.bottom : returns;
      try {
        const result = instance[name](secret ? part("argument") : 1, second);
        const { label, value } = labelled && returns === "?" ? result : { label: returns, value: result };
        record(label, `call ${index} returns`, value);
      } catch (error) {
        if (!isReply(error)) throw error;
        events.push({ label: error?.label ?? returns, text: `call ${index} throws`, message: error?.message });
      }
    }
    return { events };
  } catch (error) {
    return { events, ending: { error, channel } };
  }
}

export function runCompiled(program, { start, labelled }, scene) {
  const { events, ending } = play(program, scene, { start, labelled, isReply: ({ code }) => code === "uncaught" });
  if (!ending) return { events };
  const { name, code, message, file, line, column } = ending.error;
  if (name !== "FlowError" && name !== "ProgramError") throw ending.error;
  return { events, ending: { name, code, message, file, line, column, channel: ending.channel } };
}

/** The program as ordinary JavaScript. Its runs are `undefined` if they take too long. */
export function plainOf(program) {
  const body = program.counted.replace(IMPORTS, "").replaceAll(TICK, "tick();").replaceAll("export ", "");
  const exported = `return { ${Object.keys(program.policy.exports)} };`;
  const main = new Function(
    "input",
    "output",
    "cast",
    "declassify",
    "host",
    "console",
    "tick",
    `"use strict"; ${body}\n${exported}`,
  );
  return (scene) => {
    let ticks = 0;
    const tick = () => {
      if (++ticks > MAX_TICKS) throw "too long";
    };
    const start = ({ inputs, onOutput, host, console }) =>
      main(
        (name) => inputs[name],
        onOutput,
        (value) => value,
        (value) => structuredClone(value),
        host,
        console,
        tick,
      );
    const run = play(program, scene, { start, isReply: () => true });
    // Recursion through a spread of getters passes no tick.
    const overflowed = [run.ending?.error, ...run.events].some((failure) => /call stack/.test(failure?.message));
    return ticks > MAX_TICKS || overflowed ? undefined : run;
  };
}

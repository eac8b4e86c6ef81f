import { arrays } from "./arrays.ts";
import { binary } from "./binary.ts";
import { cloning } from "./cloning.ts";
import { collections } from "./collections.ts";
import { crypto } from "./crypto.ts";
import { dates } from "./dates.ts";
import { errors } from "./errors.ts";
import { functions } from "./functions.ts";
import { generators } from "./generators.ts";
import { intl, INTL_CLASSES } from "./intl.ts";
import { iterators } from "./iterators.ts";
import { json } from "./json.ts";
import { numbers } from "./numbers.ts";
import { objects } from "./objects.ts";
import { promises } from "./promises.ts";
import { reflect } from "./reflect.ts";
import type { Table } from "./row.ts";
import { strings } from "./strings.ts";
import { timers } from "./timers.ts";
import { urls } from "./urls.ts";

/** Everything of the standard library that a program can reach. The manual's list is made from it. */
export const table: Table = {
  ...objects,
  ...functions,
  ...reflect,
  ...errors,
  ...numbers,
  ...strings,
  ...arrays,
  ...collections,
  ...binary,
  ...dates,
  ...json,
  ...cloning,
  ...promises,
  ...generators,
  ...iterators,
  ...timers,
  ...intl,
  ...crypto,
  ...urls,
};

/** Entries that are reached only through others. */
export const HIDDEN: ReadonlySet<string> = new Set(["TypedArray", ...INTL_CLASSES]);

export const GLOBALS: ReadonlySet<string> = new Set(
  Object.keys(table).filter((name) => !name.includes(".") && !HIDDEN.has(name)),
);

/** The globals that the runtime provides in place of the engine's, each with its name there. */
export const PROVIDED: ReadonlyMap<string, string> = new Map(
  ["Promise", "performance", "queueMicrotask", "setTimeout", "setInterval", "clearTimeout", "clearInterval"].map(
    (name) => [name, `program${name[0].toUpperCase()}${name.slice(1)}`],
  ),
);

// The assertions of a self-checking build: each value, and each call of a function, is one that the analysis predicted.
// No object says where it was made. But one abstract object must stand for it wherever it is seen, so the candidates
// are narrowed at each sighting, and a fault is a sighting that leaves none.

import { classifyKey } from "./classify.ts";
import type { PlaceId } from "./contract.ts";
import type { AbstractObject, Forecast } from "./expected.ts";
import { isInert } from "./inert.ts";
import { builtinAbove, builtinsNamed, isAmong, isBuiltin, memberKey, originals } from "./realm.ts";
import { analysisFault } from "./refusal.ts";

/** The analysis counts any more arguments as this many. */
const MANY_ARGUMENTS = 8;

export class SelfCheck {
  /** The checkpoint whose operation is running. */
  running = -1;
  readonly #forecast: Forecast;
  readonly #candidates = new WeakMap<object, number[]>();

  constructor(forecast: Forecast) {
    this.#forecast = forecast;
  }

  /** Gives the checkpoint that `end` must restore. */
  begin(checkpoint: number): number {
    const outer = this.running;
    this.running = checkpoint;
    return outer;
  }

  end(outer: number, checkpoint: number, value: unknown): unknown {
    this.running = outer;
    const [place, index] = this.#forecast.checkpoints[checkpoint];
    if (index < 0 || value === undefined || value === null) return value;
    const [primitives, objects, makes] = this.#forecast.expected[index];
    const isPrimitive = Object(value) !== value || isInert(value);
    if (isPrimitive ? wordsFor(value).some((word) => primitives.includes(word)) : this.#fits(value, objects, makes))
      return value;
    return analysisFault(isPrimitive ? "a value of this type" : "this object", place);
  }

  /** The callee of a method call. What is no function is about to fail anyway. */
  callee(checkpoint: number, value: unknown): unknown {
    return typeof value === "function" ? this.end(this.running, checkpoint, value) : value;
  }

  /** The source of a loop, whose own operation runs next. */
  resume(checkpoint: number, value?: unknown): unknown {
    this.running = checkpoint;
    return value;
  }

  /** On entry to a function. An arrow can only tell between which numbers its arguments lie. */
  entered(fn: number, place: PlaceId, least: number, most = least): number {
    const callees = this.#forecast.checkpoints[this.running]?.[2] ?? [];
    const index = callees.findIndex((callee, at) => at % 2 === 0 && callee === fn);
    if (index < 0) analysisFault("this call of the function", place);
    const possible = (2 << Math.min(most, MANY_ARGUMENTS)) - (1 << Math.min(least, MANY_ARGUMENTS));
    if (!(callees[index + 1] & possible)) analysisFault("this number of arguments", place);
    return this.running;
  }

  #fits(value: object, predicted: number[], makes: number): boolean {
    const { objects } = this.#forecast;
    if (isBuiltin(value)) return predicted.some((id) => isNamed(originals.get(value) ?? value, objects[id]));
    const known = this.#candidates.get(value);
    const left = predicted.filter((id) => (known ? known.includes(id) : resembles(value, objects[id], makes)));
    this.#candidates.set(value, left);
    return left.length > 0;
  }
}

function wordsFor(value: unknown): string[] {
  if (typeof value === "string") return ["string", `"${value}`, ...(classifyKey(value) === "name" ? [] : ["element"])];
  if (typeof value !== "symbol") return [isInert(value) ? "inert" : "scalar"];
  const name = value.description?.slice("Symbol.".length) ?? "";
  return ["symbol", Reflect.get(Symbol, name) === value ? `@@${name}` : "@@"];
}

function isNamed(builtin: unknown, name: AbstractObject): boolean {
  if (typeof name !== "string") return false;
  const [, owner, isGetter, member] = /^(\w+(?:\.prototype)?)(?:\.(get )?(.+))?$/.exec(name)!;
  if (!member) return isAmong(builtin, [owner]);
  const key = memberKey(member);
  return builtinsNamed(owner).some(
    (object) => Object.getOwnPropertyDescriptor(object, key)?.[isGetter ? "get" : "value"] === builtin,
  );
}

/** Whether an object that is seen for the first time could be that one. What a literal makes is first seen there. */
function resembles(value: object, object: AbstractObject, makes: number): boolean {
  if (typeof object === "string") return false;
  const [callable, literal, prototypes] = object;
  const above = builtinAbove(value);
  return (
    Number(typeof value === "function") === callable &&
    literal === makes &&
    (!above || isInert(above) || isAmong(above, prototypes))
  );
}

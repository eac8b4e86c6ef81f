import { BOTTOM, Join, type Source } from "../cell.ts";
import { ELEMENTS, isElement, OTHERS, type FieldKey } from "../heap/keys.ts";
import type { HeapObject } from "../heap/object.ts";
import { isCallable, isObject, SCALAR, STRING, type Flow, type Value } from "../heap/values.ts";
import { SHAPE, unfold, viewOf, type Inherited } from "../heap/views.ts";
import { Pool } from "../pool.ts";
import { apply, BY_ENGINE, call } from "./calls.ts";
import { only, pour, type Basin, type Operation } from "./operation.ts";
import { listOf, type Sequence } from "./sequences.ts";

/** The keys that an access may use, and the label of which one it is. */
export interface Selector {
  keys: Pool<FieldKey>;
  label: Source;
}

export const named = (key: FieldKey): Selector => ({ keys: Pool.of(key), label: BOTTOM });

/** The selector of a computed key that is already primitive. */
export function computed(op: Operation, key: Flow): Selector {
  const keys = new Pool<FieldKey>(op.world.solver);
  keys.add(ELEMENTS);
  key.values.each((value) => {
    if (!isObject(value) && value.kind !== "scalar") keys.add(value.key ?? OTHERS);
  });
  return { keys, label: key.label };
}

export interface ReadOptions {
  /** Whether the program wrote this access, so that guards can be put on it. */
  written?: boolean;
  /** `this` for getters, where it is not the object, as after `super`. */
  receiver?: Flow;
  /** For a method call: takes what each receiver offers, in place of the result's values. */
  method?: (receiver: Value, found: Pool<Value>) => void;
}

export function get(op: Operation, object: Flow, selector: Selector, options: ReadOptions = {}): Flow {
  const { world } = op;
  const result = op.basin(object.label, selector.label);
  const reading = new Reading(op, result, new Join(object.label, selector.label), options);
  selector.keys.each((key) =>
    object.values.each((value) => {
      if (value.kind === "string" && (key === "length" || key === OTHERS)) result.values.add(SCALAR);
      if (value.kind === "string" && (key === OTHERS || isElement(key))) result.values.add(STRING);
      reading.read(value, isObject(value) ? [value] : world.builtins.prototypesOf(value), key);
    }),
  );
  return result;
}

class Reading {
  #offered = false;
  #receivers = 0;

  constructor(
    readonly op: Operation,
    readonly result: Basin,
    /** What decides which property is hit. */
    readonly control: Join,
    readonly options: ReadOptions,
  ) {}

  read(receiver: Value, holders: HeapObject[], key: FieldKey): void {
    const { op, result, options } = this;
    const found = options.method ? op.world.values() : result.values;
    options.method?.(receiver, found);
    if (key !== ELEMENTS) this.#receivers++;
    if (key === OTHERS && options.written) guardAnyKey(op, receiver);
    if (key === OTHERS && options.written && isMath(receiver)) {
      op.site.facts.guards.mathKeys = op.world.builtins.namesIn("Math");
      for (const name of op.site.facts.guards.mathKeys) this.read(receiver, holders, name);
    }
    for (const holder of holders) {
      // Outside data holds no functions, so a method call need not unfold it.
      if (!options.method) unfold(holder, key);
      const view = viewOf(op.world, holder, key);
      view.values.into(found);
      if (holder.kind !== "builtin") result.label.add(view.cell);
      view.special.each((special) => {
        if (special.kind === "inherited") return this.#inherited(special, receiver, found);
        if (special.kind === "set") return;
        this.control.add(view.cell);
        const self = options.receiver ?? only(receiver);
        const value = call(op, only(special.fn, op.implicit(this.control)), self, listOf(op, []));
        pour(value, { values: found, label: result.label });
        this.#offered = true;
      });
      if (options.written && options.method) view.values.each(() => (this.#offered = true));
    }
  }

  #inherited(inherited: Inherited, receiver: Value, found: Pool<Value>): void {
    const { op } = this;
    const { owner, key, member } = inherited;
    if (member === undefined && receiver.kind !== "builtin") return op.world.builtins.assumeAbsent(owner, key);
    if (member === undefined && (owner.name !== "Object.prototype" || !mayGain(receiver as HeapObject, key))) return;
    if (member === undefined || member === "withheld") return this.#withhold(inherited, receiver);
    this.#offered = true;
    if (this.options.written) (op.site.facts.guards.offered ??= new Set()).add(owner.name!);
    if (member.kind === "getter") return pour(member.read(op, receiver), { values: found, label: this.result.label });
    if (member.kind === "function" && member.standIn) this.#standIn(inherited, member.standIn, member.onDemand);
    op.world.builtins.valuesOf(owner, key, member).into(found);
  }

  /** Refused where that is all the read can be; otherwise the analysis may merely be imprecise, so it is guarded. */
  #withhold({ owner, key }: Inherited, receiver: Value): void {
    const { op } = this;
    const builtin = receiver.kind === "builtin";
    // After `super` there is no object to guard.
    op.site.facts.guards[builtin && !this.options.receiver ? "object" : "key"] = true;
    op.world.verdicts.push(() => {
      const isOffered = this.#offered || op.site.facts.guards.offered !== undefined;
      if (this.options.written && (isOffered || this.result.values.items.length > 0)) return;
      op.refuse("unsupported-member", { name: op.world.builtins.nameOf(builtin ? receiver : owner, key) });
    });
  }

  #standIn({ owner, key }: Inherited, standIn: string, onDemand = false): void {
    const { op } = this;
    const { facts } = op.site;
    op.site.standIn = standIn;
    op.world.verdicts.push(() => {
      if (onDemand && !op.world.demanded.has(standIn)) return;
      facts.guards.standIn = standIn;
      // The read is replaced as a whole, so it must be able to give nothing else, in any context.
      const isAlone = this.#receivers === 1 && facts.sites.every((site) => site.standIn === standIn);
      if (this.options.written && isAlone) return;
      op.refuse("unsupported-member", { name: op.world.builtins.nameOf(owner, key) });
    });
  }
}

/** Whether a newer engine may give a built-in that key. A method has a name and a length, and gains nothing. */
const mayGain = (builtin: HeapObject, key: FieldKey): boolean => typeof key === "string" && !isMethod(builtin);

const isMethod = ({ callable, name }: HeapObject): boolean => callable !== undefined && name!.includes(".");

function guardAnyKey(op: Operation, receiver: Value): void {
  op.site.facts.guards.key = true;
  if (receiver.kind === "builtin" && !isMath(receiver)) op.site.facts.guards.object = true;
}

/** All of Math is in the table and leads nowhere else, so `Math[method]` can be followed. */
export const isMath = (value: Value): boolean => value.kind === "builtin" && value.name === "Math";

/** A method call that the engine makes. Each receiver is paired with its own method. */
export function invoke(op: Operation, object: Flow, key: FieldKey, args: Sequence): Flow {
  const control = new Join(op.guard);
  const result = op.basin(control);
  const method = (receiver: Value, found: Pool<Value>): void =>
    found.each((fn) => isCallable(fn) && apply(op, fn, only(receiver, control), args, BY_ENGINE, result));
  control.add(op.implicit(get(op, object, named(key), { method }).label));
  return result;
}

/** The label of which keys an object has, inherited ones included unless `own`. */
export function shapeOf(op: Operation, object: Flow, own: boolean): Source {
  const { label } = op.basin(object.label);
  object.values.each((value) => {
    if (!isObject(value) || value.kind === "builtin") return;
    if (value.kind === "typed") op.world.listed.add(value);
    label.add(own ? value.shape : viewOf(op.world, value, SHAPE).cell);
  });
  return label;
}

import { including } from "../graph/guards.ts";
import { ELEMENTS, isElement, OTHERS, type FieldKey } from "../heap/keys.ts";
import type { HeapObject, Inherited, Value, Values, View } from "../heap/object.ts";
import { memberName } from "../heap/realm.ts";
import { INERT, isObject, PRIMITIVES, SCALAR, STRING, type Flow } from "../heap/values.ts";
import { SHAPE, unfold, viewOf } from "../heap/views.ts";
import { BOTTOM, Join, type Source } from "../labels/join.ts";
import { SetVar } from "../solver/set.ts";
import { apply, BY_ENGINE, call, pairing } from "./calls.ts";
import { flowInto, only, type Merge, type Sequence } from "./flow.ts";
import type { Operation, Replacement } from "./operation.ts";
import { NO_ARGUMENTS } from "./sequences.ts";

/** The keys that an access may use, and the label of which one it is. */
export interface Selector {
  keys: SetVar<FieldKey>;
  label: Source;
}

export const named = (key: FieldKey): Selector => ({ keys: SetVar.of(key), label: BOTTOM });

/** The selector of a computed key that is already primitive. */
export function computed(op: Operation, key: Flow): Selector {
  const keys = new SetVar<FieldKey>(op.heap.solver);
  keys.add(ELEMENTS);
  key.values.each((value) => {
    if (isObject(value) || value.kind === "scalar") return;
    keys.add(value.key ?? OTHERS);
    op.verdicts.hasUnknownKey ||= value.key === undefined;
  });
  return { keys, label: key.label };
}

export interface ReadOptions {
  /** How the program wrote this access, if it did, so that guards can be put on it. */
  written?: "constant" | "computed";
  /** Whether a replacement makes the access, and lets through the members of built-ins that are `exposed`. */
  reflected?: boolean;
  /** `this` for getters, where it is not the object, as after `super`. */
  receiver?: Flow;
  /** For a method call: takes what each receiver offers, beside the result's values. */
  method?: (receiver: Value, found: Values) => void;
}

const BY_ITSELF: ReadOptions = {};

export function get(op: Operation, object: Flow, selector: Selector, options: ReadOptions = BY_ITSELF): Flow {
  const result = op.merge(object.label, selector.label);
  const reading = new Reading(op, result, options);
  selector.keys.each((key) => {
    if (!options.written && !options.reflected) op.verdicts.unguarded.add(key);
    object.values.each((receiver) => reading.read(receiver, key));
    if (key === OTHERS && options.written) followDates(op, object.values, reading);
  });
  return result;
}

/** Has the guard let these names through. */
function follow({ site: { facts } }: Operation, names: string[]): string[] {
  facts.guards.followed = [...new Set([...(facts.guards.followed ?? []), ...names])];
  return names;
}

/**
 * Date libraries write `date["set" + unit](n)`, which is followed where the object can only be a date. The code is
 * shared, so the guard then lets those names through in every context.
 */
function followDates(op: Operation, receivers: Values, reading: Reading): void {
  const isOn = op.site.facts.sites[0].once(followDates, () => new SetVar<true>(op.heap.solver));
  const decide = (): unknown => receivers.items.every(({ kind }) => kind === "date") && isOn.add(true);
  receivers.each(({ kind }) => kind === "date" && op.verdicts.whenStill(decide));
  isOn.each(() => {
    const names = follow(
      op,
      op.environment.library.namesIn("Date.prototype").filter((name) => /^[gs]et/.test(name)),
    );
    receivers.each((receiver) => isObject(receiver) && names.forEach((name) => reading.read(receiver, name)));
  });
}

class Reading {
  readonly #op: Operation;
  readonly #result: Merge;
  readonly #options: ReadOptions;
  /** What decides which property is hit. Only a getter needs it. */
  #control: Join | undefined;
  #offered = false;

  constructor(op: Operation, result: Merge, options: ReadOptions) {
    this.#op = op;
    this.#result = result;
    this.#options = options;
  }

  read(receiver: Value, key: FieldKey): void {
    const op = this.#op;
    const { written, method } = this.#options;
    const found = method ? op.heap.values() : this.#result.values;
    method?.(receiver, found);
    if (method && written) found.into(this.#result.values);
    if (key === OTHERS && written) this.#anyKey(receiver, found);
    if (this.#options.reflected) this.#reflect(receiver, key, found);
    if (receiver.kind === "string" && (key === "length" || key === OTHERS)) found.add(SCALAR);
    if (receiver.kind === "string" && (key === OTHERS || isElement(key))) found.add(STRING);
    if (receiver === INERT) this.#ofStandIn(key, found);
    if (isObject(receiver)) this.#lookUp(receiver, receiver, key, found);
    else for (const holder of op.heap.realm.prototypesOf(receiver)) this.#lookUp(receiver, holder, key, found);
  }

  #ofStandIn(key: FieldKey, found: Values): void {
    const { site, verdicts, heap } = this.#op;
    const { guards } = site.facts;
    const isMember =
      key !== "name" && key !== "length" && viewOf(heap, heap.realm.named("Object"), key).special.items.length > 0;
    if (isMember || key === OTHERS) found.add(INERT);
    if (key === "length") found.add(SCALAR);
    // It must answer that key for the engine, but the program may not have the answer.
    if (key === Symbol.toPrimitive) this.#guard();
    if (key === OTHERS && this.#options.written) guards.unusual = true;
    else if (key === OTHERS) for (const value of [SCALAR, STRING]) found.add(value);
    if (key !== "name") return;
    // Any string among known ones would blur the keys that they name, so there a stand-in's name ends the run.
    verdicts.whenStill(() => {
      const isPrecise = found.items.some((value) => !isObject(value) && value.key !== undefined);
      if (isPrecise && this.#options.written && !found.items.includes(STRING)) guards.standIn = true;
      else found.add(STRING);
    });
  }

  /** The runtime cannot tell one site from another, so any key may find whatever has been exposed. */
  #reflect(receiver: Value, key: FieldKey, found: Values): void {
    if (key !== OTHERS || !isObject(receiver)) return;
    this.#mayBeInert(receiver, found);
    if (receiver.kind === "builtin") PRIMITIVES.into(found);
    this.#op.heap.realm.exposed.each((member) => this.#lookUp(receiver, receiver, member.key, found));
  }

  #anyKey(receiver: Value, found: Values): void {
    const { site, environment } = this.#op;
    const { guards } = site.facts;
    guards.key = true;
    this.#mayBeInert(receiver, found);
    if (receiver.kind !== "builtin") return;
    if (!isMath(receiver)) guards.object = true;
    else for (const name of follow(this.#op, environment.library.namesIn("Math"))) this.read(receiver, name);
  }

  /** What a dictionary inherits from `Object.prototype` is read through a computed key as an inert stand-in. */
  #mayBeInert(receiver: Value, found: Values): void {
    if (isObject(receiver) && receiver.ordinary && receiver.kind !== "function")
      receiver.prototypes.each(() => found.add(INERT));
  }

  #lookUp(receiver: Value, holder: HeapObject, key: FieldKey, found: Values): void {
    const op = this.#op;
    // Outside data holds no functions, so a method call need not unfold it.
    if (!this.#options.method) unfold(holder, key);
    const view = viewOf(op.heap, holder, key);
    view.values.into(found);
    if (holder.kind !== "builtin") this.#result.label.add(view.cell);
    if (!view.special.isConstant || view.special.items.length > 0) this.#hearSpecial(receiver, view, found);
    else if (receiver.kind === "builtin" && mayGain(receiver, key) && !this.#options.reflected) {
      // No guard can stand where the engine looks for a member, so the run checks at its start that there is none.
      if (this.#options.written) this.#withhold(receiver, receiver, key, found, false);
      else op.heap.realm.noteAbsent(receiver.name!, key as string);
    }
  }

  #hearSpecial(receiver: Value, view: View, found: Values): void {
    const op = this.#op;
    view.special.each((special) => {
      if (special.kind === "inherited") return this.#inherited(special, receiver, found);
      if (special.kind !== "get") return;
      const { label } = this.#result;
      (this.#control ??= new Join(label.parts[0], label.parts[1])).add(view.cell);
      const self = this.#options.receiver ?? only(receiver);
      flowInto(call(op, only(special.fn, op.implicit(this.#control)), self, NO_ARGUMENTS), { values: found, label });
      this.#offered = true;
    });
  }

  #inherited(inherited: Inherited, receiver: Value, found: Values): void {
    const op = this.#op;
    const { owner, key, standing } = inherited;
    const { written, reflected } = this.#options;
    const { guards } = op.site.facts;
    if (reflected && standing !== "offered") return this.#mayBeInert(receiver, found);
    if (reflected) op.heap.realm.exposed.add(inherited);
    if (standing === "newer" && written) return this.#guard();
    if (standing !== "offered") return this.#withhold(owner, receiver, key, found, true);
    this.#offered = true;
    if (written) guards.offered = including(guards.offered, owner.name!);
    // The key's guard, should another key need one, tells no keys apart.
    if (written === "computed" && owner.name === "Object.prototype") this.#mayBeInert(receiver, found);
    const { library } = op.environment;
    const read = (self: Value): void =>
      flowInto(library.read(op, inherited, self), { values: found, label: this.#result.label });
    if (this.#options.receiver) this.#options.receiver.values.each(read);
    read(receiver);
    const replacement = library.replacementOf(inherited);
    if (replacement && !reflected) this.#replace(inherited, replacement);
  }

  #guard(): void {
    const { guards } = this.#op.site.facts;
    if (this.#options.written === "computed") guards.key = true;
    else guards.withheld ??= [];
  }

  /** Refused where that is all the read can be; otherwise the analysis may merely be imprecise, so it is guarded. */
  #withhold(owner: HeapObject, receiver: Value, key: FieldKey, found: Values, exists: boolean): void {
    const op = this.#op;
    const { written } = this.#options;
    const { guards } = op.site.facts;
    this.#guard();
    if (written === "computed") this.#mayBeInert(receiver, found);
    else if (exists) guards.withheld = including(guards.withheld, owner.name!);
    op.verdicts.defer(() => {
      if (written && (this.#offered || guards.offered || this.#result.values.items.length > 0)) return;
      op.refuse("unsupported-member", { name: titleOf(receiver.kind === "builtin" ? receiver : owner, key) });
    });
  }

  #replace({ owner, key }: Inherited, { name, onDemand, optional }: Replacement): void {
    const op = this.#op;
    const { guards } = op.site.facts;
    if (optional && !this.#options.written) return;
    op.verdicts.defer(() => {
      if (onDemand && !op.verdicts.demanded.has(name)) return;
      guards.replacements = including(guards.replacements, name);
      if (!this.#options.written) op.refuse("unsupported-member", { name: titleOf(owner, key) });
    });
  }
}

const titleOf = (owner: HeapObject, key: FieldKey): string => `${owner.name}.${memberName(key)}`;

/** Whether a newer engine may give a built-in that key. A method gains nothing, nor the runtime's own `crypto`. */
const mayGain = ({ callable, name }: HeapObject, key: FieldKey): boolean =>
  typeof key === "string" && !isElement(key) && name !== "crypto" && !(callable && name!.includes("."));

/** All of Math is in the table and leads nowhere else, so `Math[method]` can be followed. */
export const isMath = (value: Value): boolean => value.kind === "builtin" && value.name === "Math";

/** A method call that the engine makes. Each receiver is paired with its own method. */
export function invoke(op: Operation, object: Flow, key: FieldKey, args: Sequence, manner = BY_ENGINE): Flow {
  const control = new Join(op.guard);
  const result = op.merge(control);
  const method = pairing(op, control, (fn, self) => apply(op, fn, self, args, manner, result));
  op.site.mayFailBy(control);
  control.add(op.implicit(get(op, object, named(key), { method }).label));
  return result;
}

/** The label of which keys an object has, inherited ones included unless `own`. */
export function shapeOf(op: Operation, object: Flow, own: boolean): Source {
  const { label } = op.merge(object.label);
  object.values.each((value) => {
    if (!isObject(value) || value.kind === "builtin") return;
    if (value.kind === "typed") op.verdicts.listed.add(value);
    label.add(own ? value.shape : viewOf(op.heap, value, SHAPE).cell);
  });
  return label;
}

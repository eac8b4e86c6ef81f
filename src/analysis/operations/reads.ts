import { including } from "../graph/guards.ts";
import { CROWD } from "../heap/heap.ts";
import { ELEMENTS, isElement, OTHERS, type FieldKey } from "../heap/keys.ts";
import type { HeapObject, Inherited, Value, Values, View } from "../heap/object.ts";
import { memberName } from "../heap/realm.ts";
import { INERT, isObject, PRIMITIVES, REGISTERED, SCALAR, STRING, type Flow } from "../heap/values.ts";
import { entriesOf, functionsOf, SHAPE, unfold, viewOf } from "../heap/views.ts";
import { BOTTOM, Join, type Source } from "../labels/join.ts";
import { SetVar } from "../solver/set.ts";
import { apply, BY_ENGINE, call, pairing, type Pairing } from "./calls.ts";
import { flow, flowInto, only, type Merge, type Sequence } from "./flow.ts";
import { followMembers, isMath, isTolerated, noteFollowed } from "./following.ts";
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
    if (value === REGISTERED) op.site.facts.guards.key = true;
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
  /** Whether the computed key names a method, which may then be a built-in's. */
  lookup?: boolean;
  /** For a method call: takes what each receiver offers, beside the result's values. */
  method?: Pairing;
}

const BY_ITSELF: ReadOptions = {};

export function get(op: Operation, object: Flow, selector: Selector, options: ReadOptions = BY_ITSELF): Flow {
  const result = op.merge(object.label, selector.label);
  const reading = new Reading(op, result, options);
  selector.keys.each((key) => {
    if (!options.written && !options.reflected) op.verdicts.unguarded.add(key);
    object.values.each((receiver) => reading.read(receiver, key));
    if (key === OTHERS && options.written)
      followMembers(op, object.values, options.lookup ?? false, (receiver, name) => reading.read(receiver, name));
  });
  return result;
}

class Reading {
  readonly #op: Operation;
  readonly #result: Merge;
  readonly #options: ReadOptions;
  /** What decides which property is hit. Only a getter needs it. */
  #control: Join | undefined;
  #offered = false;
  #paired = 0;
  #receivers = 0;
  #unpaired: { receivers: Values; found: Values } | undefined;
  /** The receivers and the results of each getter. */
  #getters: Map<HeapObject, { receivers: Values; found: Values }> | undefined;

  constructor(op: Operation, result: Merge, options: ReadOptions) {
    this.#op = op;
    this.#result = result;
    this.#options = options;
  }

  read(receiver: Value, key: FieldKey): void {
    const op = this.#op;
    const { written, method } = this.#options;
    const found = method ? this.#methodsOf(SetVar.of(receiver)) : this.#result.values;
    if (key === OTHERS && written) this.#anyKey(receiver, found);
    if (this.#options.reflected) this.#reflect(receiver, key, found);
    if (receiver.kind === "string" && (key === "length" || key === OTHERS)) found.add(SCALAR);
    if (receiver.kind === "string" && (key === OTHERS || isElement(key))) found.add(STRING);
    if (receiver === INERT) this.#ofStandIn(key, found);
    if (isObject(receiver)) this.#lookUp(receiver, receiver, key, found);
    else for (const holder of op.heap.realm.prototypesOf(receiver)) this.#lookUp(receiver, holder, key, found);
  }

  #methodsOf(receivers: Values): Values {
    const { written, method } = this.#options;
    const found = this.#op.heap.values();
    method!(receivers, found);
    if (written) found.into(this.#result.values);
    return found;
  }

  /** Where the program's own values go. Pairing them all would cost the square of a crowd. */
  #storedFor(receiver: Value, found: Values): Values {
    const { heap } = this.#op;
    if (!this.#options.method || !heap.grain.flat || this.#paired++ < CROWD) return found;
    if (!this.#unpaired) {
      const receivers = heap.values();
      this.#unpaired = { receivers, found: this.#methodsOf(receivers) };
    }
    this.#unpaired.receivers.add(receiver);
    return this.#unpaired.found;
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
    const { guards } = this.#op.site.facts;
    guards.key = true;
    this.#mayBeInert(receiver, found);
    if (receiver.kind === "builtin" && !isMath(receiver)) guards.object = true;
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
    const stored = holder.kind === "builtin" ? found : this.#storedFor(receiver, found);
    const { method, written } = this.#options;
    // The engine's own calls have no use for what is no function.
    if (method && !written) functionsOf(op.heap, view).into(stored);
    else ((key === OTHERS && this.#narrowed(holder)) || view.values).into(stored);
    if (holder.kind !== "builtin") this.#result.label.add(view.cell);
    if (!view.special.isConstant || view.special.items.length > 0) this.#hearSpecial(receiver, view, found, stored);
    else if (receiver.kind === "builtin" && mayGain(receiver, key) && !this.#options.reflected) {
      // No guard can stand where the engine looks for a member, so the run checks at its start that there is none.
      if (this.#options.written) this.#withhold(receiver, receiver, key, found, false);
      else op.heap.realm.noteAbsent(receiver.name!, key as string);
    }
  }

  /**
   * An unknown key is how classes and their methods get among a library's data. A coarse analysis follows less, and a
   * guard stops the rest.
   */
  #narrowed(holder: HeapObject): Values | undefined {
    const { site, heap, verdicts } = this.#op;
    const { written, method, receiver } = this.#options;
    if (written !== "computed" || method || receiver) return undefined;
    if (++this.#receivers === CROWD) verdicts.crowdedReads.add(site.key);
    if (!heap.grain.isCrowded) return undefined;
    const own = heap.grain.isCrowded(site);
    site.facts.guards.entry = own ? "own" : "any";
    return entriesOf(heap, holder, own);
  }

  #hearSpecial(receiver: Value, view: View, found: Values, stored: Values): void {
    view.special.each((special) => {
      if (special.kind === "inherited") return this.#inherited(special, receiver, found);
      // A built-in's getter fails on an object of another make, so it matters whether that is what is found.
      if (special.kind === "borrowed") this.#op.site.mayFailBy(view.cell);
      if (special.kind !== "get") return;
      const { label } = this.#result;
      (this.#control ??= new Join(label.parts[0], label.parts[1])).add(view.cell);
      this.#runGetter(special.fn, receiver, stored);
      this.#offered = true;
    });
  }

  #runGetter(fn: HeapObject, receiver: Value, stored: Values): void {
    const op = this.#op;
    const known = (this.#getters ??= new Map()).get(fn);
    const { receivers, found } = known ?? { receivers: op.heap.values(), found: op.heap.values() };
    receivers.add(receiver);
    if (!known || this.#options.method) found.into(stored);
    if (known) return;
    this.#getters.set(fn, { receivers, found });
    const self = this.#options.receiver ?? flow(receivers);
    const given = call(op, only(fn, op.implicit(this.#control!)), self, NO_ARGUMENTS);
    flowInto(given, { values: found, label: this.#result.label });
  }

  #inherited(inherited: Inherited, receiver: Value, found: Values): void {
    const op = this.#op;
    const { owner, key, standing } = inherited;
    const { written, reflected, lookup } = this.#options;
    const { guards } = op.site.facts;
    if (reflected && standing !== "offered") return this.#mayBeInert(receiver, found);
    if (reflected) op.heap.realm.exposed.add(inherited);
    if (standing === "newer" && written) return this.#guard();
    // In a crowd, a list of such names would bring every built-in to every call.
    const { isCrowded } = op.heap.grain;
    const isCommon = owner.name === "Object.prototype" || key === "constructor";
    if (
      written === "computed" &&
      isCrowded &&
      (isCommon || (isCrowded(op.site) && !isTolerated(inherited, lookup ?? false)))
    ) {
      this.#guard();
      return this.#mayBeInert(receiver, found);
    }
    if (standing !== "offered") return this.#withhold(owner, receiver, key, found, true);
    this.#offered = true;
    if (written === "computed" && !isCommon) noteFollowed(op, inherited, lookup ?? false);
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
      const name = titleOf(receiver.kind === "builtin" ? receiver : owner, key);
      op[written ? "refuseEarly" : "refuse"]("unsupported-member", { name });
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

import { appended, EMPTY } from "../../core/lists.ts";
import { OTHERS } from "../heap/keys.ts";
import type { HeapObject, Kind, Values } from "../heap/object.ts";
import { isObject, SCALARS, STRINGS, type Flow } from "../heap/values.ts";
import { BOTTOM, Join, type Source } from "../labels/join.ts";
import { toObject } from "../operations/boxes.ts";
import { call, describe } from "../operations/calls.ts";
import { toPrimitive } from "../operations/conversions.ts";
import { flow, NO_FLOW, only, type Merge, type Sequence } from "../operations/flow.ts";
import { Operation, type Manner } from "../operations/operation.ts";
import { get, named, shapeOf } from "../operations/reads.ts";
import { Alternatives, listOf } from "../operations/sequences.ts";
import { isSurelyFunction } from "./callbacks.ts";

/**
 * What a built-in function reads, writes, allocates, calls back and throws. It gives the result, whose label need not
 * repeat those of the callee and of `this`. A row runs once per site, on everything that the site may pass it.
 */
export type Row = (call: Invocation) => Flow;

/** All of one site's calls to one row, and the words in which a row describes its built-in. */
export class Invocation {
  readonly op: Operation;
  readonly manner: Manner;
  /** `this`. Its label is all that decides the call. */
  readonly self: Merge;
  readonly args: Alternatives;
  readonly #result: Merge;
  #object: Flow | undefined;

  private constructor(outer: Operation, manner: Manner) {
    const { environment, heap, site } = outer;
    const control = new Join();
    const seen = new Join(control);
    (site.seen ??= new Join()).add(seen);
    this.op = new Operation(environment, site, control, seen, outer.catcher);
    this.manner = manner;
    this.self = { values: heap.values(), label: control };
    this.op.handles(this.self.values);
    this.args = new Alternatives(this.op);
    this.#result = { values: heap.values(), label: new Join(control) };
  }

  static of(op: Operation, row: Row, manner: Manner): Invocation {
    const byManner = op.site.once(row, () => new Map<string, Invocation>());
    const key = `${manner.mode} ${manner.tail} ${manner.direct} ${manner.method} ${manner.awaited} ${
      op.catcher && op.catcher.object.shape.id
    }`;
    let invocation = byManner.get(key);
    if (!invocation) {
      byManner.set(key, (invocation = new Invocation(op, manner)));
      const { facts } = op.site;
      if (!facts.natives?.includes(row)) facts.natives = appended(facts.natives ?? EMPTY, row);
      // What it throws passes for an error of the built-in that called it, which may be the same row.
      if (!manner.tail) (op.site.failures ??= []).push({ label: op.site.seen!, errors: [], expected: false });
      const { values, label } = row(invocation);
      values.into(invocation.#result.values);
      invocation.#result.label.add(label);
    }
    return invocation;
  }

  admit(self: Flow, args: Sequence): Flow {
    self.values.into(this.self.values);
    this.self.label.add(self.label);
    // A method call is made once for each receiver, with the same arguments.
    if (!this.args.has(args)) this.args.add(args);
    return this.#result;
  }

  arg(index: number): Flow {
    return this.args.at(index);
  }

  /** The label of a value once it is a number or text. */
  convert(value: Flow): Source {
    return toPrimitive(this.op, value).label;
  }

  /** The label of the arguments from that one on, as numbers or text, and of how many there are. */
  converted(start = 0): Source {
    return new Join(this.convert(this.args.from(start)), this.args.count);
  }

  /** The label of the arguments from that one on, read as locales and options are. */
  options(start: number): Source {
    const given = this.args.from(start);
    const values = this.convert(get(this.op, given, named(OTHERS)));
    // An option may be one of the built-in getters, such as a buffer's `maxByteLength`, which read the shape.
    return new Join(this.convert(given), values, shapeOf(this.op, given, false), this.args.count);
  }

  /** It leaves work for later. The code of the site tells the runtime about itself, just before the call. */
  announce(name: string): void {
    const { op, manner } = this;
    op.site.facts.waits = true;
    // The program's own code, run in between, may announce another.
    const mayIntervene = (): boolean => op.site.links.some(({ catcher, direct }) => catcher === undefined && !direct);
    op.verdicts.defer(() => {
      if (!manner.tail || (!manner.direct && mayIntervene())) op.refuse("unsupported-callback", { name });
    });
  }

  /** Runs an action if the call may have fewer arguments than that. */
  ifFewerThan(count: number, action: () => void): void {
    let done = false;
    this.args.lengths.each((length) => {
      if (length < count && !done) action();
      done ||= length < count;
    });
  }

  /** Whether that argument is a function by its text, and so cannot be `undefined`. */
  isWrittenFunction(index: number): boolean {
    return this.manner.direct && isSurelyFunction(this.manner.args?.[index]);
  }

  /** Visits each `this` of that kind. On any other, the engine throws. */
  eachSelf(kind: Kind, visit: (object: HeapObject) => void): void {
    this.self.values.each((object) => isObject(object) && (object.kind === kind || object.data) && visit(object));
  }

  /** For a method that would run on any object, but is only modelled on its own kind. */
  requireSelf(...kinds: Kind[]): void {
    this.self.values.each((object) => {
      const wrong = isObject(object) && !kinds.includes(object.kind) && !(object.data && !kinds.includes("regexp"));
      if (wrong) this.op.refuse("unsupported-receiver", { name: describe(object) });
    });
  }

  /** `this`, with a primitive in a box. */
  get object(): Flow {
    return (this.#object ??= toObject(this.op, this.self));
  }

  /** What a constructor makes: a new object of that class, or the one that a subclass's `new` has allocated. */
  instance(kind: Kind, builtinClass: string, fill: (object: HeapObject) => void): Flow {
    const made = this.manner.mode === "super" ? this.self : only(this.op.allocate(kind, builtinClass));
    made.values.each((object) => isObject(object) && object.kind === kind && fill(object));
    return made;
  }

  /** The label of the shapes of `this`, or of one of its inner slots. */
  read(kind: Kind, key?: symbol): Flow {
    const result = this.op.merge(this.self.label);
    this.eachSelf(kind, (object) => {
      if (key === undefined) return result.label.add(object.shape);
      const { values, cell } = object.filled(key);
      values.into(result.values);
      result.label.add(cell);
    });
    return result;
  }

  /** Calls a function of the program as often as `times` decides. */
  callback(fn: Flow, args: Flow[], times: Source, self: Flow = NO_FLOW): Flow {
    return call(this.op, flow(fn.values, fn.label, times), self, listOf(this.op, args));
  }

  /** It may reject its input, as a parser does: any handler may see that, an export's boundary included. */
  rejects(label: Source, ...errors: string[]): void {
    this.#fails(new Join(label, this.self.label), errors, true);
  }

  /** It throws when misused. Outside the program's own `try` that ends the instance, and so taints nothing. */
  throws(label: Source, ...errors: string[]): void {
    this.#fails(new Join(label, this.self.label), errors, false);
  }

  /**
   * As `throws`, for a method that throws on bad arguments alone. With none, or only literals that it accepts, it
   * cannot throw, so that `secret.toFixed(2)` is no decision. Which method runs matters once it can.
   */
  throwsByArguments(label: Source, accepts: (literal: unknown, index: number) => boolean): void {
    const { direct, args } = this.manner;
    if (direct && args?.every((arg, index) => arg.type === "Literal" && accepts(arg.value, index))) return;
    this.throws(label, "RangeError");
  }

  #fails(label: Source, errors: string[], expected: boolean): void {
    // Only a call that the program wrote can be guarded. Elsewhere the error is its caller's, or ends the instance.
    if (this.manner.tail) (this.op.site.failures ??= []).push({ label, errors, expected });
  }
}

export const scalar = (...labels: Source[]): Flow => flow(SCALARS, ...labels);
export const text = (...labels: Source[]): Flow => flow(STRINGS, ...labels);
export const INDEX: Flow = scalar(BOTTOM);

/** A function of its arguments alone, each taken as a number or as text. */
export const pure =
  (values: Values): Row =>
  (call) =>
    flow(values, call.converted());

/** Node writes some of the web's functions in JavaScript, where `new` gives an object in place of an error. */
export const neverConstructed =
  (name: string, row: Row): Row =>
  (call) => {
    if (call.manner.mode !== "call") call.op.refuse("unsupported-construct", { name });
    return row(call);
  };

/** What `Object.prototype.toString` gives. */
export const tagged: Row = (call) => text(get(call.op, call.self, named(Symbol.toStringTag)).label);

/** A function that looks at its arguments without converting them. */
export const test: Row = (call) => scalar(call.args.from(0).label, call.args.count);

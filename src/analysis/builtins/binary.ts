// All views of one storage are one abstract object, so a write through any of them is seen through all. What tells
// them apart (offset and length) is covered by the label of the reference, and by the shape if the storage is resized.

import { ELEMENTS, STATE } from "../heap/keys.ts";
import type { HeapObject } from "../heap/object.ts";
import { isObject, SCALARS, STRINGS, type Flow } from "../heap/values.ts";
import { Join, type Source } from "../labels/join.ts";
import { flow, NO_FLOW, only } from "../operations/flow.ts";
import type { Operation } from "../operations/operation.ts";
import { get, named } from "../operations/reads.ts";
import { copyingMethods, listMethods } from "./arrays.ts";
import { size } from "./collections.ts";
import { scalar, test, text, type Invocation, type Row } from "./invocation.ts";
import { arrayLike, gathered, List } from "./list.ts";
import { all, classOf, constant, entry, getter, type Member, type Members, type Table } from "./row.ts";

const TYPED_ARRAYS = "Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float32 Float64 BigInt64 BigUint64".split(" ");

function newStorage(op: Operation, contents: Source, length: Source): HeapObject {
  const storage = op.allocate("typed", "TypedArray");
  op.store(storage.field(ELEMENTS), scalar(contents));
  op.raise(length, storage.shape);
  return storage;
}

function bufferOf(op: Operation, storage: HeapObject): HeapObject {
  if (!storage.buffer) {
    storage.bytesRead = true;
    storage.buffer = op.heap.object("buffer", "ArrayBuffer");
    storage.buffer.field(STATE).values.add(storage);
    storage.shape.leadTo(storage.buffer.shape);
  }
  return storage.buffer;
}

/** Further views of the storage, which may number its elements differently. */
function viewsOf(call: Invocation, storages: Flow, ...range: Source[]): Flow {
  storages.values.each((storage) => {
    if (isObject(storage) && storage.maybeTyped) new List(call, only(storage, storages.label)).rearrange();
  });
  return flow(storages.values, storages.label, ...range);
}

function storagesOf(op: Operation, buffers: Flow): Flow {
  const storages = op.merge(buffers.label);
  buffers.values.each((buffer) => buffer.kind === "buffer" && buffer.field(STATE).values.into(storages.values));
  return storages;
}

const make: Row = (call) => {
  const { item, count } = gathered(call, false);
  const length = new Join(call.arg(0).label, count, call.converted(1));
  const result = call.op.merge();
  const storages = storagesOf(call.op, call.arg(0));
  storages.values.each(
    (storage) => isObject(storage) && [length, storage.shape].forEach((label) => result.label.add(label)),
  );
  viewsOf(call, storages).values.into(result.values);
  result.values.add(newStorage(call.op, call.convert(item), length));
  call.throws(new Join(length, result.label), "RangeError");
  return result;
};

/** `from` and `of` construct their `this`, so it must be a typed array's own constructor, or none. */
function requireOwnConstructor(call: Invocation): void {
  call.self.values.each((value) => {
    const constructs = value.kind === "function" || (value.kind === "builtin" && !/^\w+Array$/.test(value.name!));
    if (constructs) call.op.refuse("unsupported-receiver", { name: "another constructor" });
  });
}

const statics: Members = {
  from: (call) => {
    requireOwnConstructor(call);
    const { item, count } = gathered(call, true);
    return only(newStorage(call.op, call.convert(item), count));
  },
  of: (call) => {
    requireOwnConstructor(call);
    return only(newStorage(call.op, call.converted(), call.args.count));
  },
  BYTES_PER_ELEMENT: constant(SCALARS),
};

const extent: Members = {
  ...all("byteLength byteOffset", size),
  buffer: getter((op, storage) => (isObject(storage) ? only(bufferOf(op, storage)) : scalar())),
};

const methods: Members = {
  ...listMethods,
  ...copyingMethods("typed"),
  ...extent,
  length: size,
  BYTES_PER_ELEMENT: constant(SCALARS),
  subarray: (call) => viewsOf(call, call.self, call.converted()),
  set: (call) => {
    const list = new List(call);
    const source = arrayLike(call, call.arg(0));
    const range = new Join(source.count, call.convert(call.arg(1)));
    call.self.values.each((storage) => {
      if (storage.kind === "typed" || (isObject(storage) && storage.maybeTyped)) {
        call.op.raise(new Join(range, call.convert(source.from(0))), storage.field(ELEMENTS).cell);
      }
    });
    call.throws(new Join(range, list.length), "RangeError");
    return scalar();
  },
};

/** A DataView is kept apart from its storage, since it has other methods. */
const makeView: Row = (call) => {
  const view = call.op.allocate("buffer", "DataView");
  const storages = viewsOf(call, storagesOf(call.op, call.arg(0)), call.converted(1));
  storages.values.into(view.field(STATE).values);
  const label = new Join(storages.label, new List(call, storages).length);
  call.throws(label, "RangeError");
  return only(view, label);
};

function extentOf(op: Operation, storages: Flow): Source {
  const { label } = op.merge();
  storages.values.each((storage) => isObject(storage) && label.add(storage.shape));
  return label;
}

const access =
  (writes: boolean): Row =>
  (call) => {
    const { op } = call;
    const storages = storagesOf(op, call.self);
    const label = call.converted();
    call.throws(new Join(call.convert(call.arg(0)), extentOf(op, storages)), "RangeError");
    if (!writes) return scalar(label, get(op, storages, named(ELEMENTS)).label);
    storages.values.each((storage) => isObject(storage) && op.raise(label, storage.field(ELEMENTS).cell));
    return scalar();
  };

/** A call that can be nothing else has its argument made standard in place. Any other needs the slower replacement. */
function floatSetter(name: string): Member {
  const row: Row = (call) => {
    const { site, verdicts } = call.op;
    verdicts.deferEarly(() => {
      const { natives, callees, guards } = site.facts;
      if (call.manner.direct && call.manner.args && natives!.length === 1 && !callees) guards.float = true;
      else verdicts.demanded.add(name);
    });
    return access(true)(call);
  };
  return { kind: "function", row, replacement: { name, onDemand: true } };
}

const accessors = (verb: string): string =>
  TYPED_ARRAYS.filter((type) => type !== "Uint8Clamped")
    .map((type) => verb + type)
    .join(" ");

const viewMethods: Members = {
  ...all(
    "byteLength byteOffset",
    getter((op, view) => {
      const extent = extentOf(op, storagesOf(op, only(view)));
      // It fails once its storage has shrunk from under it.
      op.site.mayFailBy(extent);
      return scalar(extent);
    }),
  ),
  buffer: getter((op, view) => {
    const buffers = op.merge();
    storagesOf(op, only(view)).values.each((storage) => isObject(storage) && buffers.values.add(bufferOf(op, storage)));
    return buffers;
  }),
  ...all(accessors("get"), access(false)),
  ...all(accessors("set"), access(true)),
  setFloat32: floatSetter("setFloat32Safely"),
  setFloat64: floatSetter("setFloat64Safely"),
};

const makeBuffer: Row = (call) => {
  const length = call.options(0);
  call.throws(length, "RangeError");
  return only(bufferOf(call.op, newStorage(call.op, new Join(), length)));
};

const slice: Row = (call) => {
  const list = new List(call, storagesOf(call.op, call.self));
  const length = new Join(list.length, call.converted());
  return only(bufferOf(call.op, newStorage(call.op, list.items.label, length)));
};

const resize: Row = (call) => {
  const length = call.converted();
  const storages = storagesOf(call.op, call.self);
  storages.values.each((storage) => {
    if (!isObject(storage)) return;
    for (const key of [ELEMENTS, STATE]) storage.removed.add(key);
    for (const cell of [storage.shape, storage.field(ELEMENTS).cell]) call.op.raise(length, cell);
  });
  call.throws(new Join(length, extentOf(call.op, storages)), "RangeError");
  return NO_FLOW;
};

const makeCodec =
  (name: string): Row =>
  (call) =>
    only(call.op.allocate("codec", name), call.options(0));

const encode: Row = (call) => {
  const label = call.converted();
  return only(newStorage(call.op, label, label));
};

const decode: Row = (call) => {
  const { op } = call;
  call.arg(0).values.each((source) => isObject(source) && (source.bytesRead = true));
  const bytes = [call.arg(0), storagesOf(op, call.arg(0))].map((source) => new List(call, source).items.label);
  const label = new Join(...bytes, call.options(1));
  // Only a decoder that is given options can be left in the middle of a character.
  call.self.values.each((decoder) => {
    if (decoder.kind !== "codec") return;
    const { cell } = decoder.field(STATE);
    label.add(cell);
    call.args.lengths.each((length) => op.raise(length > 1 ? label : op.guard, cell));
  });
  return text(label);
};

export const binary: Table = {
  ...classOf("TypedArray", make, statics, methods),
  ...Object.fromEntries(
    TYPED_ARRAYS.map((type) => [
      `${type}Array`,
      { row: make, members: { ...statics, prototype: entry("TypedArray.prototype") } },
    ]),
  ),
  ...classOf(
    "ArrayBuffer",
    makeBuffer,
    { isView: test },
    { ...all("byteLength maxByteLength resizable", size), slice, resize },
  ),
  ...classOf("DataView", makeView, {}, viewMethods),
  ...classOf("TextEncoder", makeCodec("TextEncoder"), {}, { encode, encoding: constant(STRINGS) }),
  ...classOf("TextDecoder", makeCodec("TextDecoder"), {}, { decode, encoding: constant(STRINGS) }),
};

// Data from outside has no allocation sites, so it is modelled as a tree that unfolds along the keys that the program
// reads. Each path gets cells of its own, which keeps a record's public field public beside a secret one.
//
// Any of its objects may turn out to be a Map or a Set, whose keys are objects too. If those keys were the elements of
// the array that it usually is, an index would seem to hold every record. So the contents of a collection are trees of
// their own, which take even their static labels only once an object arrives there.

import type { Port } from "../../core/tree.ts";
import { leavesOf, type DataLabels, type Label } from "../../policy/types.ts";
import type { Cell } from "../labels/cell.ts";
import type { Heap } from "./heap.ts";
import {
  ELEMENTS,
  isElement,
  keyNamed,
  KEYS,
  STATE,
  UNNAMED_ELEMENTS,
  UNNAMED_OTHERS,
  VALUES,
  type FieldKey,
} from "./keys.ts";
import { HeapObject, type DataNode, type Field } from "./object.ts";
import { SCALAR, STRING } from "./values.ts";

/** Code that walks any data fills its tree, and costs the square of its size. So a port that has more turns coarse. */
const MAX_FINE_OBJECTS = 300;
const MAX_COARSE_OBJECTS = 40;
const MAX_COARSE_DEPTH = 6;
const MAX_OVERFLOWS = 6;
/** Lists and dictionaries directly inside one another. */
const MAX_NESTING = 3;

/** Where the policy labels per key, the host boundary admits no other kinds. */
const KEYED_CLASSES = ["Object", "Array", "Map", "Set"];
const DATA_CLASSES = [...KEYED_CLASSES, "TypedArray", "Date"];

/** Thrown when a port's data takes too many objects for all its paths to be kept apart. */
export class Crowded extends Error {
  readonly port: Port;

  constructor(port: Port) {
    super();
    this.port = port;
  }
}

/** Where data enters. */
export interface Entrance {
  port: Port;
  /** The highest label, which is the most that the host may bring. */
  top: Label;
  /** For a part of the policy, takes the keys that its `*` is taken not to cover. */
  excludedKeys: Map<DataLabels, Set<string>>;
}

export interface Entering {
  root: Field;
  data: Data;
  marked?: Cell;
}

/** What the objects of one tree share. */
interface Tree extends Partial<Entrance> {
  heap: Heap;
  /** For a host function: leads to every cell that the labels of its results may raise. */
  marked?: Cell;
  /** In a coarse tree, contents count as elements, and past a few objects further paths share theirs. */
  coarse: boolean;
  /** Shared with the trees of its contents. */
  size: { objects: number };
  /** Where its objects cannot be of every kind. */
  classes?: string[];
  /** In the contents of a collection: takes the static labels. */
  deferred?: [Cell, Label][];
}

export class Data implements DataNode {
  readonly object: HeapObject;
  readonly children = new Map<FieldKey, HeapObject>();
  readonly unfolded = new Set<FieldKey>();
  list = false;
  arguments = false;
  /** Whether its parts may be shared, so that one object must stand for them all. */
  shared: boolean;
  entry?: HeapObject;
  readonly #tree: Tree;
  /** The labels of its parts: a static label above them has already covered them, and leaves bottom here. */
  readonly #labels: DataLabels;
  readonly #parent: Data | undefined;
  readonly #key: FieldKey | undefined;
  /** Stands for all that is below it, where the tree may grow no further. */
  #overflow: Data | undefined;

  private constructor(tree: Tree, labels: DataLabels, parent?: Data, key?: FieldKey) {
    this.#tree = tree;
    this.#labels = typeof labels === "number" ? 0 : labels;
    this.#parent = parent;
    this.#key = key;
    this.shared = tree.heap.grain.flat === true && !(labels instanceof Map);
    if (++tree.size.objects > MAX_FINE_OBJECTS && !tree.coarse) throw new Crowded(tree.port!);
    const classes = tree.classes ?? (labels instanceof Map ? KEYED_CLASSES : DATA_CLASSES);
    const object = (this.object = new HeapObject(tree.heap, "data", tree.heap.realm.prototypesFor(...classes)));
    object.data = this;
    object.maybeTyped = !(labels instanceof Map);
    object.prepare = (field) => this.#label(field);
    const others = labels instanceof Map ? labels.get("*") : labels === "?" ? labels : undefined;
    if (tree.port && others !== undefined && (parent || tree.port.kind !== "export"))
      arrive(tree, object.shape, others instanceof Map ? markLimit(tree, others) : others);
    for (const key of [UNNAMED_ELEMENTS, UNNAMED_OTHERS]) object.field(key);
    for (const name of labels instanceof Map ? labels.keys() : []) {
      if (name !== "*" && keyNamed(name) === name) object.field(name);
    }
  }

  /** Any data that the program itself makes, as `JSON.parse` does. The label of the reference covers all of it. */
  static made(heap: Heap): Data {
    return new Data({ heap, coarse: true, size: { objects: 0 } }, 0);
  }

  /** `arguments` has elements and an array's iterator, yet anything on it can be overridden: outside data is like that. */
  static arguments(heap: Heap): HeapObject {
    const data = new Data({ heap, coarse: true, size: { objects: 0 }, classes: ["Object", "Array"] }, 0);
    data.list = data.arguments = true;
    data.object.maybeTyped = false;
    return data.object;
  }

  static entering(heap: Heap, entrance: Entrance, coarse: boolean): Entering {
    const { port } = entrance;
    const marked = port.kind === "host" ? heap.cells.fanOut() : undefined;
    const tree = { ...entrance, heap, marked, coarse, size: { objects: 0 } };
    const data = new Data(tree, port.labels);
    data.list = port.kind === "export";
    const root = { key: port.name, cell: heap.cells.cell(), values: heap.values(data.object) };
    if (data.list) return { root, data };
    for (const value of [SCALAR, STRING]) root.values.add(value);
    labelCell(tree, root.cell, port.labels);
    return { root, data, marked };
  }

  /** Within a collection's contents, further contents count as elements. */
  slotFor(key: FieldKey): FieldKey {
    const apart = !this.#tree.coarse && !this.#tree.deferred && !this.shared;
    return key === STATE || (isContents(key) && !apart) ? UNNAMED_ELEMENTS : key;
  }

  get deferred(): [Cell, Label][] {
    return (isContents(this.#key) && this.#tree.deferred) || [];
  }

  #treeUnder(key: FieldKey): Tree {
    const tree = this.#tree;
    return isContents(key) ? { ...tree, deferred: [] } : tree;
  }

  /** Gives a new field the label that the policy or the host gives it. */
  #label(field: Field): void {
    if (!this.#tree.port || !enters(field.key)) return;
    const labels = this.#labels;
    if (labels instanceof Map && labels.get("*") instanceof Map && this.#namesMethod(field.key)) {
      // Were `length` or `map` taken for one more record, every list of records would have a secret length.
      const excluded = this.#tree.excludedKeys!;
      excluded.set(labels, (excluded.get(labels) ?? new Set()).add(field.key as string));
    }
    const listed = this.#labelsOf(field.key);
    const neverOnLists = isContents(field.key) || this.#namesMethod(field.key);
    if (labels instanceof Map && listed.length === 1 && typeof listed[0] === "number" && neverOnLists) {
      // `*` covers contents, and `length` and `map` on a record, but not on an array. The host boundary tells them apart.
      this.object.shape.leadTo(field.cell);
    } else for (const labels of listed) labelCell(this.#tree, field.cell, labels);
    // Labelled paths need their cells even if nothing reads them by name, since a copy of the whole reads them all.
    if (listed[0] instanceof Map) this.unfold(field);
  }

  unfold(field: Field): void {
    // `arguments` holds only what the program passed.
    if (this.arguments || !enters(field.key) || this.children.has(field.key)) return;
    const listed = this.#labelsOf(field.key);
    const labels = listed.length > 1 ? "?" : (listed[0] ?? 0);
    const child =
      (labels instanceof Map || isContents(field.key) ? undefined : this.#reusable(field.key, labels)) ??
      new Data(this.#treeUnder(field.key), labels, this, field.key);
    this.children.set(field.key, child.object);
    for (const value of [SCALAR, STRING, child.object]) field.values.add(value);
  }

  /** The policy's entries for a field. Keys such as `404` share a field, and then all that is below them is joined. */
  #labelsOf(key: FieldKey): DataLabels[] {
    const labels = this.#labels;
    if (!(labels instanceof Map)) return [labels];
    const own = typeof key === "string" ? labels.get(key) : undefined;
    if (own !== undefined) return [own];
    if (this.#tree.excludedKeys?.get(labels)?.has(key as string)) return [];
    const others = labels.has("*") ? [labels.get("*")!] : [];
    if (key !== UNNAMED_ELEMENTS) return others;
    const numbered = [...labels].filter(([name]) => keyNamed(name) === ELEMENTS).map(([, inner]) => inner);
    return numbered.length === 0 ? others : ["?", ...[...others, ...numbered].flatMap(leavesOf)];
  }

  #namesMethod(key: FieldKey): boolean {
    if (typeof key !== "string" || isElement(key) || !(this.#labels instanceof Map) || this.#labels.has(key))
      return false;
    const { realm } = this.#tree.heap;
    return key === "length" || DATA_CLASSES.some((owner) => realm.has(realm.named(`${owner}.prototype`), key));
  }

  /** An object that can stand for the child among others, so that recursion over data ends. */
  #reusable(key: FieldKey, labels: DataLabels): Data | undefined {
    if (this.shared) return this;
    const alike = (data: Data): boolean => data.#labels === (labels === "?" ? labels : 0);
    const path: Data[] = [this];
    for (let data = this.#parent; data && data.#tree === this.#tree; data = data.#parent) path.push(data);
    const { coarse, size } = this.#tree;
    if (!coarse && !isName(key)) {
      // A list in a record in a list is no recursion: that would repeat the record's key too.
      const nesting = path.findIndex((data) => !data.#key || isName(data.#key) || data.#parent!.list);
      return (nesting < 0 ? path.length - 1 : nesting) >= MAX_NESTING && alike(this) ? this.#overflowing() : undefined;
    }
    const repeats = path.filter((data) => data.#key === key && alike(data));
    // A key may repeat once, as in a matrix.
    if (repeats.length > (coarse && !isElement(key) ? 0 : 1)) return repeats[0];
    const excess = size.objects - MAX_COARSE_OBJECTS;
    if (!coarse || !alike(this) || (path.length < MAX_COARSE_DEPTH && excess < 0)) return undefined;
    return path.length === 1 || excess < MAX_OVERFLOWS ? this.#overflowing() : (this.#overflow ?? this);
  }

  /** Were an object to stand for its own parts, a number or a string among them would seem to hold all the others. */
  #overflowing(): Data {
    return (this.#overflow ??= Object.assign(new Data(this.#tree, this.#labels, this), { shared: true }));
  }
}

const isName = (key: FieldKey): boolean => typeof key === "string" && !isElement(key);

const isContents = (key?: FieldKey): boolean => key === KEYS || key === VALUES;

const enters = (key: FieldKey): boolean =>
  typeof key === "string" || isContents(key) || key === UNNAMED_ELEMENTS || key === UNNAMED_OTHERS;

function labelCell(tree: Tree, cell: Cell, labels: DataLabels): void {
  if (typeof labels !== "number") return arrive(tree, cell, markLimit(tree, labels));
  if (tree.deferred) tree.deferred.push([cell, labels]);
  else cell.initial |= labels;
  arrive(tree, cell, tree.deferred ? labels : 0);
}

/** The most that the host's mark on a value can hold: it must flow to every static label below. */
const markLimit = ({ top }: Tree, labels: DataLabels): Label =>
  leavesOf(labels).reduce<Label>((bits, leaf) => (leaf === "?" ? bits : bits & leaf), top!);

function arrive({ top, port, marked }: Tree, cell: Cell, labels: Label | "?"): void {
  if (labels !== 0) marked?.leadTo(cell);
  cell.origin ??= { at: port!.at, port, arriving: 0 };
  cell.origin.arriving |= labels === "?" ? top! : labels;
}

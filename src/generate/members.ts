// Property accesses, with the guards that the analysis relied on.

import type * as ES from "estree";
import type { Guards } from "../analysis/graph/guards.ts";
import { isIdentifierName } from "../core/names.ts";
import type * as Core from "../core/tree.ts";
import { assign, conditional, id, literal, member, placed, sequence, texts, unary, verbatim } from "./es.ts";
import { computedKey, converts, keyValue, type ComputedKey } from "./keys.ts";
import { vacant } from "./traps.ts";
import { unnamed, type Writer } from "./writer.ts";

type Access = Core.Get | Core.Put | Core.Delete;
type Holder = ES.Expression | ES.Super;

const NO_GUARDS: Guards = {};
export const guardsOf = (w: Writer, site: object): Guards => w.out.factsOf(site)?.guards ?? NO_GUARDS;

export function holderOf(w: Writer, node: Access, guards: Guards): Holder {
  if (node.object.type === "Super") return { type: "Super" };
  let object = w.value(node.object);
  if (guards.primitive && !guards.quiet) object = w.out.callHelper("writeTarget", object);
  if (guards.object) object = w.out.callHelper("notBuiltin", object, w.out.place(node.at));
  if (guards.standIn) object = w.out.callHelper("notInert", object);
  return guards.untyped ? w.out.callHelper("notTyped", object, w.out.place(node.at)) : object;
}

const isSimple = ({ type }: ES.Expression): boolean =>
  type === "Identifier" || type === "ThisExpression" || type === "Literal";

/** An expression, and a way to read its value again straight afterwards. */
export function twice(w: Writer, value: ES.Expression): [first: ES.Expression, again: ES.Expression] {
  return isSimple(value) && !("regex" in value)
    ? [value, { ...value }]
    : [assign(w.scratch(), unnamed(value)), w.scratch()];
}

/** An operand, and a way to read its value again after other code has run. */
function kept(
  source: Core.Expression | Core.Super | undefined,
  value: ES.Expression,
  hold: () => ES.Identifier,
): [first: ES.Expression, again: () => ES.Expression] {
  const binding = source?.type === "Variable" && !source.binding.reassigned ? source.binding : undefined;
  const isConstant =
    value.type === "Identifier" ? value.name === binding?.name : isSimple(value) && !("regex" in value);
  if (isConstant) return [value, () => ({ ...value })];
  const temporary = hold();
  return [assign(temporary, unnamed(value)), () => ({ ...temporary })];
}

/** The engine places a failed read or call at the name, which in a chain of calls may be on a line of its own. */
function propertyName({ type, at }: Access, name: string): ES.Identifier {
  const start = at.end - name.length;
  return type === "Get" && at.file.text.startsWith(name, start)
    ? placed(id(name), at.file.span(start, at.end))
    : id(name);
}

function unguarded(w: Writer, node: Access, object: Holder): ES.MemberExpression {
  const { key } = node;
  if (key.kind === "private") return member(object, { type: "PrivateIdentifier", name: key.name }, false);
  if (key.kind === "name" && isIdentifierName(key.name)) return member(object, propertyName(node, key.name), false);
  if (object.type === "Super" || !converts(w, key)) return member(object, keyValue(w, key), true);
  const [first, again] = twice(w, object);
  return member(first, keyValue(w, key, again), true);
}

const listsOf = (lists: Record<string, string[]>): ES.Expression => verbatim(JSON.stringify(lists));

function entryKeyOf(w: Writer, node: Core.Get, object: ES.Expression, key: ES.Expression): ES.Expression {
  const { entry } = guardsOf(w, node);
  return entry ? w.out.callHelper("entryKey", object, key, literal(entry === "own"), w.out.place(node.at)) : key;
}

/** A read that is still a reference, so that a call of it has its `this`. Any guard is on its key. */
export function referenceOf(w: Writer, node: Core.Get, object: Holder): ES.MemberExpression {
  const { out } = w;
  const { key, withheld, followed } = guardsOf(w, node);
  if (!key && !withheld) return placed(unguarded(w, node, object), node.at);
  if (object.type === "Super") {
    const checked = out.callHelper("readSuperKey", keyValue(w, node.key), out.place(node.at));
    return placed(member(object, checked, true), node.at);
  }
  const [first, again] = twice(w, object);
  const args = [entryKeyOf(w, node, { ...again }, keyValue(w, node.key, { ...again })), out.place(node.at)];
  const checked = followed
    ? out.callHelper("readFollowed", again, ...args, listsOf(followed))
    : out.callHelper("readKey", again, ...args);
  return placed(member(first, placed(checked, node.at), true), node.at);
}

/** Checking what was read is quicker than checking the key, where that is enough. */
function computedRead(w: Writer, node: Core.Get, key: ComputedKey, holder: ES.Expression): ES.Expression {
  const { out } = w;
  return w.holding((hold) => {
    const [first, object] = kept(node.object, holder, hold);
    const [name, again] = twice(w, entryKeyOf(w, node, object(), computedKey(w, key, object())));
    const { followed } = guardsOf(w, node);
    if (followed) return out.callHelper("lookUpFollowed", first, name, out.place(node.at), listsOf(followed));
    const read = placed(member(object(), again, true), node.at);
    if (!guardsOf(w, node).unusual) return out.callHelper("vetted", first, name, read, out.place(node.at));
    const lookUp = placed(out.callHelper("lookUp", object(), { ...again }, out.place(node.at)), node.at);
    return sequence([
      ...(isSimple(first) ? [] : [first]),
      conditional(out.callHelper("isHarmless", name), read, lookUp),
    ]);
  });
}

/** A read as a value. A method's has no trap, since its call has one. */
export function readOf(w: Writer, node: Core.Get, object: Holder, isMethod = false): ES.Expression {
  const { out } = w;
  const { key, at } = node;
  const { guards, vacant: isVacant } = out.factsOf(node)!;
  const trapped = isVacant && !isMethod;
  let value: ES.Expression;
  if (object.type === "Super") value = referenceOf(w, node, object);
  else if (guards.withheld) {
    const lists = [guards.offered ?? [], guards.withheld].map(texts);
    value = out.callHelper("readMember", object, keyValue(w, key), out.place(at), ...lists);
  } else if (guards.key) value = computedRead(w, node, key as ComputedKey, object);
  else if (trapped && key.kind === "name") {
    const [first, again] = twice(w, object);
    return out.callHelper("vacantMember", first, literal(key.name), referenceOf(w, node, again), out.place(at));
  } else value = referenceOf(w, node, object);
  if (trapped) return vacant(w, node, value);
  const replacements = guards.replacements?.map((name) => out.helper(name));
  return replacements ? out.callHelper("replaced", placed(value, at), ...replacements) : value;
}

/** The replacement for a global's own member, which needs no read. */
export function replacementOf(w: Writer, node: Core.Get): ES.Expression | undefined {
  const { replacements, offered } = guardsOf(w, node);
  return replacements &&
    node.object.type === "Global" &&
    offered?.includes(node.object.name) &&
    node.key.kind === "name"
    ? w.out.helper(replacements[0])
    : undefined;
}

export function getOf(w: Writer, node: Core.Get): ES.Expression {
  const { guards, givesMath } = w.out.factsOf(node)!;
  const value = replacementOf(w, node) ?? readOf(w, node, holderOf(w, node, guards));
  // A built-in may call it, and store what it gives where no code of the program sees it.
  return givesMath && w.out.plan.analysis.seesFloatBits ? w.out.callHelper("steady", value) : value;
}

function writeGuard(key: Core.Key, guards: Guards): string | undefined {
  if (guards.link) return "storableAsLink";
  if (guards.index) return "storableAtIndex";
  if (!guards.key) return undefined;
  return key.kind === "computed" && !guards.unusual ? "storableInPlain" : "storable";
}

export function putOf(w: Writer, node: Core.Put): ES.Expression {
  const { out } = w;
  const { key } = node;
  const guards = guardsOf(w, node);
  const holder = holderOf(w, node, guards) as ES.Expression;
  if (node.field?.define || guards.define)
    return out.callHelper("defineField", holder, keyValue(w, key), w.value(node.value));
  const guard = writeGuard(key, guards);
  const store = (target: ES.MemberExpression, value: ES.Expression): ES.Expression =>
    guards.quiet ? placed(out.callHelper("setQuietly", ...operandsOf(target), value), node.at) : assign(target, value);
  const mayBeFloat = out.plan.analysis.seesFloatBits && key.kind === "computed";
  if (!guard && !converts(w, key) && !mayBeFloat) return store(unguarded(w, node, holder), w.value(node.value));
  return w.holding((hold) => {
    const [first, object] = kept(node.object, holder, hold);
    const guarded = (name: ES.Expression, given: ES.Expression): ES.Expression => {
      const value = mayBeFloat ? out.callHelper("elementFor", object(), given) : given;
      return guard ? placed(out.callHelper(guard, object(), name, value, out.place(node.at)), node.at) : value;
    };
    if (key.kind !== "computed" || !converts(w, key)) {
      const [name, again] = kept(key.kind === "computed" ? key.expression : undefined, keyValue(w, key), hold);
      return store(member(first, name, true), guarded(again(), w.value(node.value)));
    }
    // The engine converts the key after the value.
    const [name, again] = kept(undefined, w.value(key.expression), hold);
    const [value, stored] = kept(undefined, w.value(node.value), hold);
    const [converted, result] = kept(undefined, computedKey(w, key, object(), again()), hold);
    return sequence([first, name, value, store(member(object(), converted, true), guarded(result(), stored()))]);
  });
}

export function deleteOf(w: Writer, node: Core.Delete): ES.Expression {
  const guards = guardsOf(w, node);
  const target = unguarded(w, node, holderOf(w, node, guards));
  return guards.quiet ? w.out.callHelper("deleteQuietly", ...operandsOf(target)) : unary("delete", target);
}

const operandsOf = ({ object, property, computed }: ES.MemberExpression): ES.Expression[] =>
  [object, computed ? property : literal((property as ES.Identifier).name)] as ES.Expression[];

// Works secrets into a sample. A case names the sample's objects `o0`, `o1`, …, so that changes to them can be seen,
// runs some statements, and makes the call under test.

import { parseExpressionAt } from "acorn";

export const COUNTERS = ["calls0", "calls1", "calls2", "calls3"];
export const SEEN = ["seen0", "seen1", "seen2", "seen3", "seen4"];

const parse = (text) => parseExpressionAt(text, 0, { ecmaVersion: "latest" });
const isCall = ({ type }) => type === "CallExpression" || type === "NewExpression";
const isPrimitive = (node) => node.type === "Literal" && !node.regex && node.value !== null;
const isBuiltin = (node) => (node.type === "MemberExpression" ? isBuiltin(node.object) : node.type === "Identifier");

/** The nodes that can be replaced by any other expression. */
function partsOf(node) {
  const children = Object.entries(node).flatMap(([name, child]) => (name === "key" || name === "value" ? [] : child));
  if (node.type === "Property") children.push(node.value);
  return [node, ...children.filter((child) => child?.type).flatMap(partsOf)];
}

/** Replaces nodes that do not overlap. */
function rewrite(text, nodes, change) {
  const edits = nodes.map((node, index) => [node, change(text.slice(node.start, node.end), node, index)]);
  edits.sort(([a], [b]) => b.start - a.start);
  return edits.reduce((result, [{ start, end }, part]) => result.slice(0, start) + part + result.slice(end), text);
}

const argumentsOf = (root) => (isCall(root) ? root.arguments : []);

function operandsOf(root) {
  const access = isCall(root) ? root.callee : root;
  const receiver = access.type === "MemberExpression" ? [access.object] : [];
  return [...receiver, ...argumentsOf(root).map((arg) => (arg.type === "SpreadElement" ? arg.argument : arg))];
}

const count = (index) => `${COUNTERS[index % COUNTERS.length]}++`;

/** Makes each callback count its calls, and keep its last arguments. */
function watched(text) {
  const callbacks = argumentsOf(parse(text)).filter(({ type }) => type === "ArrowFunctionExpression");
  return rewrite(text, callbacks, (_, { params, body }) => {
    const names = params.map(({ name }) => name);
    const kept = names.map((name, index) => `${SEEN[index]} = ${name}`);
    return `(${names}) => (${[count(3), ...kept, text.slice(body.start, body.end)].join(", ")})`;
  });
}

const elementsOf = (node) =>
  node.type === "ArrayExpression" ? node.elements.filter(Boolean).flatMap(elementsOf) : node;

/** The sample again, with code of the program's wherever a built-in may call some unasked, and with a spread. */
export function formsOf(text, spreads) {
  const root = parse(text);
  const [args, operands] = [argumentsOf(root), operandsOf(root)];
  const convertible = (part, _, index) => `({ [Symbol.toPrimitive]: () => (${count(index)}, ${part}) })`;
  const inArrays = operands.filter(({ type }) => type === "ArrayExpression").flatMap(elementsOf);
  const properties = operands.flatMap((node) => node.properties ?? []).filter(({ value }) => isPrimitive(value));
  const arrays = args.filter(({ type }) => type === "ArrayExpression");
  const stepper = (part) => `const it = ${part}.values(); return { next: () => (${count(1)}, it.next()) };`;
  const arrayLike = (part, { elements }) => {
    const getters = elements.map((_, index) => `get ${index}() { ${count(index)}; return ${part}[${index}]; }`);
    return `{ ${getters.join(", ")}, length: ${elements.length} }`;
  };
  const forms = [
    rewrite(text, args.filter(isPrimitive), convertible),
    rewrite(text, inArrays.filter(isPrimitive), convertible),
    rewrite(text, properties, (part, _, index) =>
      part.replace(/^(.*?): (.*)/, `get $1() { ${count(index)}; return $2; }`),
    ),
    rewrite(text, arrays, (part) => `{ [Symbol.iterator]() { ${count(0)}; ${stepper(part)} } }`),
    rewrite(text, arrays, arrayLike),
    rewrite(text, spreads ? args.slice(-1) : [], (part, { type }) =>
      type === "SpreadElement" ? part : `...[${part}]`,
    ),
  ];
  const { object, property, computed } = root.callee ?? {};
  if (object?.type === "ArrayExpression" && !computed) {
    const part = text.slice(object.start, object.end);
    const rest = args.map(({ start, end }) => `, ${text.slice(start, end)}`).join("");
    for (const self of [arrayLike(part, object), `{ ...${part}, length: ${object.elements.length} }`])
      forms.push(`Array.prototype.${property.name}.call(${self}${rest})`);
  }
  return forms.filter((form) => form !== text);
}

/** Names the objects. Literals and functions stay in the call, as some rows look at them. */
export function caseOf(sample) {
  const text = watched(sample);
  const stays = (node) => isPrimitive(node) || isBuiltin(node) || node.raw === "null" || /Function/.test(node.type);
  const nodes = operandsOf(parse(text)).filter((node) => !stays(node));
  const objects = nodes.map(({ start, end }) => text.slice(start, end));
  return { objects, statements: [], call: rewrite(text, nodes, (_part, _node, index) => `o${index}`), secrets: [] };
}

/** Applies each edit under a secret of its own. While the others are false and public, it is as if alone. */
export function edited(base, edits) {
  const secrets = edits.map((_, index) => `h${index}`);
  const texts = [...base.objects, base.call].map((text, part) => {
    const nodes = [...new Set(edits.filter((edit) => edit.part === part).map(({ node }) => node))];
    const arms = (node) =>
      edits.map((edit, index) => (edit.node === node ? `h${index} ? ${edit.other} : ` : "")).join("");
    return rewrite(text, nodes, (original, node) => `(${arms(node)}${original})`);
  });
  const call = texts.pop();
  const skip = edits.findIndex(({ skips }) => skips);
  const statements = edits.flatMap(({ statement }, index) => (statement ? [`if (h${index}) ${statement};`] : []));
  return { objects: texts, statements, call: skip < 0 ? call : `h${skip} ? undefined : ${call}`, secrets };
}

function othersThan({ value }) {
  if (typeof value === "number") return [value + 1, 0, value + 4e10 * (value > 1e6) + 200].map(String);
  if (typeof value === "bigint") return [String(value + 1n) + "n"];
  if (typeof value === "boolean") return [String(!value)];
  return [value.slice(1) + "1", "", "de", "latin1"].map((other) => JSON.stringify(other));
}

/** A value of the literal's type that a built-in is likely to reject. */
const spoilt = ({ value }) => (typeof value === "string" ? '"%(\\ud800"' : "-1.5");

const altered = (text) => rewrite(text, partsOf(parse(text)).filter(isPrimitive), (_, node) => othersThan(node)[0]);

/** Changes to an object, named O, by the text that made it. */
const CHANGES = [
  [/^\[/, "O.pop()", "delete O[0]"],
  [/^\[.*\[/, "O.at(1).pop()"],
  [/^(\{|Object)/, "delete O[Object.keys(O)[0]]", "O.extra = 1", "Object.freeze(O)"],
  [/^\{ a: \[/, "O.a.pop()"],
  [/length:|\{ length/, "O.length = 0"],
  [/^new (Map|Set)/, "O.clear()"],
  [/^new Weak/, "O.delete(key)"],
  [/(values|entries|matchAll)\(.*\)$/, "O.next()"],
  [/function\*/, "O.next()", "O.return()"],
  [/^(\/|new RegExp)/, "O.lastIndex = 1"],
  [/^new Date/, "O.setTime(1e12)", "O.setTime(NaN)"],
  [/^new (\w+\dArray|ArrayBuffer|DataView)/, "new Uint8Array(O.buffer ?? O).fill(9)"],
];

/** For each thing that may be secret, edits that vary it. The first that makes a difference is enough. */
export function variationsOf({ objects, call }) {
  const roots = [...objects, call].map(parse);
  const last = objects.length;
  const choices = (part, node, others, alone) => others.map((other) => ({ part, node, other, alone }));
  const literals = roots.flatMap((root, part) =>
    partsOf(root)
      .filter(isPrimitive)
      .map((node) => choices(part, node, othersThan(node))),
  );
  const operands = operandsOf(roots[last]).flatMap((node) => {
    if (isPrimitive(node)) return [choices(last, node, ["undefined"]), choices(last, node, [spoilt(node)])];
    // Replacing a callback would overlap the edits inside it.
    if (/Function/.test(node.type)) return [choices(last, node, ["() => 0", "undefined"], true)];
    const text = /^o\d$/.test(node.name) && objects[node.name[1]];
    return text ? [choices(last, node, [altered(text), "undefined"])] : [];
  });
  const contents = objects.flatMap((text, index) =>
    CHANGES.filter(([pattern]) => pattern.test(text))
      .flatMap(([, ...changes]) => changes)
      .map((change) => [{ statement: change.replace(/\bO\b/g, `o${index}`) }]),
  );
  // A call under a secret pc. A second call then shows state that is otherwise hidden.
  return [...literals, ...operands, ...contents, [{ skips: true }], [{ statement: call }]];
}

const isData = (text) =>
  /^(\[|\{|new (Map|Set)\(\[)/.test(text) &&
  !/Date|Array|Promise|Symbol|key|=>|\) \{|\)\./.test(text) &&
  !/\]\.\w/.test(text);

/** Whether all the objects of a case could come from the host, with a mark on any literal. */
export const takesData = ({ objects }) => objects.length > 0 && objects.every(isData);

/** A function from `labelled` to those objects, in which the edit's literal is marked, and changed if `h`. */
export function markedData({ objects }, { part, node, other }, h) {
  const mark = (original) => `labelled(${h ? other : original}, "secret")`;
  return new Function("labelled", `return [${objects.with(part, rewrite(objects[part], [node], mark))}];`);
}

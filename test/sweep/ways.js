// The ways to call a built-in, and the language's own operations. Each is an expression, with these holes:
//   $f  the built-in       $o  the receiver         $A  all the arguments    $a, $b  the first two
//   $g  $f, bound to the receiver and some of the arguments                  $B  all but the first
//   $m  the member's key   $.  the member's access  $k  any key              $F  any other built-in

import { lines } from "../properties/javascript/forms/expressions.js";

/** These give the built-in just the receiver and the arguments that were chosen for it. */
export const EXACT_WAYS = lines(`
  $f.call($o, $A)
  $f.apply($o, [$A])
  $f.bind($o, $A)()
  ($o.borrowed = $f, $o.borrowed($A))
  new $f($A)
`);

/** On another receiver this may find another built-in. */
export const AS_METHOD = "$o$.($A)";

export const WAYS = [
  AS_METHOD,
  ...EXACT_WAYS,
  ...lines(`
    $f($A)
    $o?.[$m]?.($A)
    $f.call($o, ...[$A])
    $f.call()
    $f.apply($o)
    $f.apply($o, null)
    $f.apply($o, { 0: $a, 1: $b, length: 2 })
    (function () { return $f.apply($o, arguments); })($A)
    $f.call.apply($f, [$o, $A])
    $f.apply.call($f, $o, [$A])
    $f.bind($o, $a)($B)
    new ($f.bind(null, $a))($B)
    [$f, (x) => x].at(0).call($o, $A)
    [$f, $F].at(0).call($o, $A)
    [$a, $b].map($f, $o)
    [$a].flatMap($g)
    [$o, $a].reduce($f)
    [$a, $b].reduce($g)
    [$b, $a].sort($g)
    Array.from([$a], $f, $o)
    new Uint8Array([1, 0]).filter($g)
    new Map([[$b, $a]]).forEach($f, $o)
    "a1".replace(/\\d/, $g)
    JSON.parse("[1]", $g)
    JSON.stringify([$a], $g)
    ({ ...{ get x() { return $f.call($o, $A); } } })
    Object.defineProperty({}, "x", { ["g" + "et"]: $g }).x
    Object.defineProperty($o, "x", { set: $f }).x = $a
    Reflect.apply($f, $o, [$A])
    Reflect.construct($f, [$A], function () {})
    Reflect.construct(function () {}, [], $f)
    $a instanceof { [Symbol.hasInstance]: $g }
    new (class extends Array { static [Symbol.species] = $f; })($a, $b).slice()
    \`\${{ toString: $g }}\`
    ($o.toString = $f, String($o))
    ({ valueOf: $g }) + 1
    ($o.valueOf = $f, $o * 1)
    ({ [Symbol.toPrimitive]: $g }) + ""
    ($o[Symbol.toPrimitive] = $f, Number($o))
    ({ 1: box, a: 2 })[{ toString: $g }]
    [{ toLocaleString: $g }].toLocaleString()
    JSON.stringify({ x: { toJSON: $g } })
    ($o.toJSON = $f, JSON.stringify([$o]))
    [...{ [Symbol.iterator]: $g }]
    ($o[Symbol.iterator] = $f, Array.from($o))
    (([x, y]) => [x, y])({ [Symbol.iterator]: () => ({ next: $g }) })
    (([x]) => x)({ [Symbol.iterator]: () => ({ next: () => ({}), return: $g }) })
    $f.bind($o)\`a\${$a}b\${$b}\`
    ({ then: $g }).then((x) => note(x, 1), (x) => note(x, 2))
    Promise.resolve({ then: $g })
    Promise.resolve($a).then($g)
    new Promise($g)
    setTimeout($g, 1, $a)
    (async () => $f.call(await $o, $A))()
    (function* () { yield $f.call($o, $A); })().next()
    new (class extends $f {})($A)
    new (class extends $f { x = box; constructor(...args) { super(...args); } })($A)
    (class extends Object.assign(class {}, { m: $f }) { static m(...args) { return super.m(...args); } }).m.call($o, $A)
  `),
];

/** For any member, whether or not it is a function. */
export const READS = lines(`
  $o$.
  $o?.[$m]
  $o[[$m, "x"].at(0)]
  (({ [$m]: x }) => x)($o)
  [$o, { [$m]: box }].at(0)$.
  [$o, { [$m]: box }].at(1)$.
  Object.create($o)$.
  Object.getPrototypeOf($o)$.
  Reflect.get($o, $m)
  Object.getOwnPropertyDescriptor(Object.getPrototypeOf($o), $m)
  $o$. = box
  delete $o$.
`);

export const KEYED_OPERATIONS = lines(`
  $o[$k]
  ($o[$k] = $a, $o[$k])
  delete $o[$k]
  $k in $o
  $o[$k]($a)
  $o[$k] += $a
  $o[$k] ??= $a
  (({ [$k]: x = 1, ...rest }) => [x, rest])($o)
  Object.assign($o, { [$k]: $a })
  Object.defineProperty($o, $k, { value: $a })
  Object.defineProperty($o, $k, { enumerable: true })
  Object.defineProperty($o, $k, { enumerable: false, writable: false })
  Object.defineProperty($o, $k, { get: () => note(0, $a), enumerable: true })
  Object.getOwnPropertyDescriptor($o, $k)
  Reflect.get($o, $k)
  Reflect.set($o, $k, $a)
`);

/** Each may fail in the engine. Its operand decides, and may be the one that holds the secret. */
const MISHAPS = lines(`
  $o.x.y
  ($o ? null : box).x
  ($o.x ? box : undefined).x = $a
  $o.x($a)
  [$o.size, $o.byteLength, $o.callee]
  $o.href = $a
  ($o ? 1 : () => 1)()
  new ($o.x ?? $a)()
  Object.freeze($o).x = $a
  ($o ? Object.freeze({}) : box).x = $a
  delete Object.freeze($o).x
  [...($o.x ?? $o)]
  (([x]) => x)($o ? 1 : [$a])
  (({ x }) => x)($o.x)
  (() => { for (const item of $o) note(item); })()
  1n + $o
`).map((form) => `(() => { try { return ${form}; } catch (error) { return [error.name, error.message]; } })()`);

const WAITS = lines(`
  (async () => await $o)()
  (async () => { try { await $o; } finally { note($a); } return $b; })()
  (async () => { const found = []; for await (const item of $o) found.push(item); return found; })()
  (async () => { for await (const item of $o) return item; })()
  (async () => $o.x.y)().catch((error) => [error.name, error.message])
  [...(function* () { yield* $o; })()]
  ((it) => [it.next(), it.return($a)])((function* () { yield* $o; })())
  (async function* () { yield $o; })().next()
  (async function* () { yield* $o; })().next()
`);

const IMMEDIATE = lines(`
  [...$o]
  ({ ...$o })
  ((...args) => args)(...$o)
  (([x, , y = 1]) => [x, y])($o)
  (([x, ...rest]) => [x, rest])($o)
  (({ x, length, ...rest }) => [x, length, rest])($o)
  [$o.x, $o[0]] = [$a, $b]
  (() => { const found = []; for (const name in $o) found.push(name, $o[name]); return found; })()
  (() => { const found = []; for (const item of $o) found.push(item); return found; })()
  (() => { for (const item of $o) return item; })()
  (() => { switch ($o) { case $a: return 1; default: return 2; } })()
  (() => { throw $o; })()
  $o + $a
  $o * $a
  $o < $a
  $o == $a
  $o === $a
  $o instanceof $a
  $a in $o
  $o[$a]
  $o[$a] = $b
  $o.length = $a
  $o.x++
  $o ?? $a
  -$o
  typeof $o
  \`\${$o}\`
  $o($a, $b)
  new $o($a)
  $o\`a\${$a}\`
  $o.constructor
  new $o.constructor($a)
  $o.prototype
  $o.__proto__
  ($o.__proto__ = $a, $o.x)
  new (class extends $o {})($a)
  new (class extends (function () { return $o; }) { #x = 1; x = $a; })()
  ({ __proto__: $o }).x
  new ([class extends (class {}) { constructor() { if ($o) super(); } }, Map].at(0))()
  class { static { seen = () => [Object.keys(this), #late in this]; } static early = +$o; static #late; static x = $a; }
  new (class { x = (seen = () => [Object.keys(this), #late in this]); early = +$o; #late; y = $a; })()
`);

export const OPERATIONS = [...IMMEDIATE, ...MISHAPS, ...WAITS];

/** What a secret may decide to do to an operand beforehand. */
export const CHANGES = lines(`
  $o.x = 2
  $o[0] = 2
  $o[2] = box
  $o.length = 0
  delete $o[0]
  delete $o.x
  Object.freeze($o)
  $o.toString = 1
  $o[Symbol.isConcatSpreadable] = null
  Object.getPrototypeOf($o[0] ?? $o)[1] = 3
  Object.setPrototypeOf($o, { x: 3, 1: 3, toString: () => "p" })
  Object.setPrototypeOf($o, null)
  Object.setPrototypeOf($o, Map.prototype)
  Object.setPrototypeOf($o, (function () { return arguments; })())
  Object.setPrototypeOf($o, Array)
  Object.defineProperty($o, 0, { get: () => note(0, 3), set: (x) => note(x) })
  Object.defineProperty($o, "x", { value: 1, writable: false, enumerable: false })
  $o.buffer?.resize(1)
  $o.search = "y"
  $o.append?.("y", 2)
  $o.next?.()
  $o.test?.("a")
  $o.clear?.()
  $o.setTime?.(NaN)
`);

/** `holes` gives each hole's text, by its letter. */
export const fill = (form, holes) => form.replace(/\$([a-zA-Z.])/g, (_, letter) => holes(letter));

// Expressions by type. writer.js explains the holes. Each keeps to its type, so the engine itself never throws.

/** One form a line. */
export const lines = (text) => text.trim().split(/\n\s*/);

/** Values with no holes, for when the depth has run out and for the variables that a program starts with. */
export const LEAVES = {
  n: ["0", "1", "2", "3"],
  c: ["true", "false"],
  s: ['"p"', '"q"', '"x"', '""'],
  y: ['"p"', '"q"', '"x"', "0"],
  o: ["{ p: 0, q: 1 }", "{ p: 1, q: 0, x: 2 }"],
  a: ["[0, 1]", "[2, 0, 1]", "[]"],
  t: ["[{ p: 0, q: 1 }, { p: 1, q: 0 }]"],
  m: ["new Map([[0, 1]])", "new Map()"],
  z: ["new Set([1])", "new Set()"],
  f: ["(v) => v", "() => 1"],
  k: ["class { p = 0; q = 1; static n = 0; m(v) { return (this.p = v); } get g() { return this.q; } }"],
  w: ["{ p: 0, q: 1, m(v) { return (this.q = v); }, get g() { return this.p; } }"],
  i: ["[1, 2]"],
};

const n = lines(`
  ($n + $n) % 5
  ($n * $n) % 7
  $n ^ $n
  -$n
  $c ? $n : $n
  $c ? $n : $n
  $n && $n
  $n || $n
  $n ?? $n
  +$c
  $E, $n
  $x = $n
  $x++
  Math.max($n, $n)
  $o.p
  $o.q
  $o.x
  $o[$y]
  ($c ? $o : null)?.p
  ($c ? $o : undefined)?.[$y]
  ($c ? $w : null)?.m($n)
  ($c ? $f : null)?.($n)
  $a[$n]
  $a[0]
  $a.length
  $a.at(-1)
  $a.pop()
  $a.indexOf($n)
  $a.findIndex((%n1) => $G<n1>)
  $a.find($f)
  $a.reduce((%n1, %n2) => $G<n1,n2>, $n)
  Math.min(9, ...$i)
  $f.apply(null, { 0: $n, length: 1 })
  $f.call.call($f, null, $n)
  [].indexOf.call({ 0: $n, 1: $n, length: 2 }, $n)
  (function () { return [].at.call(arguments, -1); })($n, $n)
  +{ valueOf: [].at.bind($a, 0) }
  Uint8Array.of($n, $n).find($f)
  $t[$n]?.p
  $t.find((%o1) => $c<o1>)?.q
  $m.get($n)
  $m.size
  $z.size
  $s.length
  $s.indexOf($s)
  Object.keys($o).length
  $f($n)
  $f($n)
  $f($n, $n)
  $f(...$a)
  $f.call(null, $n)
  $f.apply(null, $a)
  $w.m($n)
  $w.m($n)
  $w.m.call($o, $n)
  $w.g
  $k.n
  +{ valueOf() $G }
  cast($n, $Q)
  host.ask()
  $a.findLast((%n1) => $G<n1>)
  $a.reduceRight((%n1, %n2) => $G<n1,n2>, $n)
  $a.values().next().value
  +{ [Symbol.toPrimitive]() $G }
  Uint8Array.from($a, $f)[$n & 1]
  $s.search(/[q1]/)
`);

const c = lines(`
  $n > $n
  $n === $n
  $n % 2 === 1
  !$c
  $c && $c
  $c || $c
  $y in $o
  Object.hasOwn($o, $y)
  delete $o[$y]
  $w instanceof $k
  $o === $o
  $a.includes($n)
  $a.some($f)
  $a.every((%n1) => $G<n1>)
  $m.has($n)
  $z.has($n)
  $z.delete($n)
  $s < $s
  /[p1]/.test($s)
  typeof $n === "number"
  $o.propertyIsEnumerable($y)
  Object.is($n, $n)
  $s.startsWith($s)
  $m.delete($n)
`);

const s = lines(`
  $c ? $s : $s
  ($s + $n).slice(-4)
  \`\${$n}\${$s}\`.slice(0, 4)
  $a.join("").slice(0, 4)
  String($a).slice(0, 4)
  Object.keys($o).join("").slice(0, 4)
  JSON.stringify($o).slice(-6)
  JSON.stringify($a, (%u1, %u2) => ($E, %u2)).slice(-4)
  $s.replace(/[pq]/g, () => $G).slice(0, 4)
  $s.toUpperCase()
  String({ toString() { $R return $s; } })
  $s.padStart($n & 3, $s)
  $s.split("p").at(-1)
  ($s.match(/(?<last>.)$/)?.groups.last ?? "")
  new Error($s).message
`);

const y = lines(`
  $c ? "p" : "q"
  $c ? "x" : "p"
  ["p", "q", "x"][$n]
  $s
  $n
`);

const o = lines(`
  { p: $n, q: $n }
  { p: $n, q: $n, [$y]: $n }
  { ...$o, q: $n }
  { p: $n, ...$o }
  { q: $n, get p() $G, set p(%n1) { $P<n1> } }
  $c ? $o : $o
  $t[$n] ?? $o
  Object.assign({}, $o, $o)
  Object.create({ ...$o })
  Object.fromEntries(Object.entries($o).filter(([, %n1]) => $c<n1>))
  JSON.parse(JSON.stringify($o))
  JSON.parse('{"p":1,"q":2}', (%u1, %u2) => (%u1 === "p" ? $n : %u2))
  cast($o, $Q)
  user
  structuredClone({ ...$o })
  Object.defineProperty({ ...$o }, $y, { value: $n, enumerable: true, writable: true, configurable: true })
`);

const a = lines(`
  [$n, $n]
  [$n, ...$i].slice(0, 5)
  [...$i]
  $c ? $a : $a
  $a.map($f)
  $a.map((%n1, %n2) => $G<n1,n2>)
  $a.filter((%n1) => $G<n1>)
  $a.slice($n)
  $a.concat($a, $n).slice(0, 5)
  $a.flatMap((%n1) => ($c<n1> ? [%n1] : []))
  $a.toSorted((%n1, %n2) => $G<n1,n2>)
  $t.map((%o1) => $G<o1>)
  Array.from($i)
  Array.from({ length: $n & 3 }, (%u1, %n1) => $G<n1>)
  Object.values($o)
  [...$m.values()]
  tags
  $a.toSpliced($n, 1, $n).slice(0, 5)
  $a.toReversed()
  [$a, $n, $a].flat().slice(0, 5)
  Array.of($n, $n)
  Array.from($s.matchAll(/[pq]/g), (%u1) => %u1.index)
`);

const t = lines(`
  [$o, $o]
  $t.filter((%o1) => $c<o1>)
  $t.toSorted((%o1, %o2) => %o1.p - %o2.p)
  $a.map((%n1) => ({ p: %n1, q: $n<n1> }))
  rows
`);

const f = lines(`
  ($T%n1) => $G<n1>
  function (%n1, %n2 = $n) $G<n1,n2>
  (...%a1) => $G<a1>
  function () { let %n1 = arguments[0]; $P<n1> return arguments.length; }
  $c ? $f : $f
  $f.bind(null, $n)
  $w.m.bind($o)
  ((%n1) => (%n2) => (%n1 = $n<n1,n2>))($n)
`);

const w = lines(`
  new $k($n)
  new $k($n)
  $c ? $w : $w
  { p: $n, q: $n, m(%n1) { $P<n1> this.q = $n<n1>; return this.p; }, get g() $G }
`);

const i = lines(`
  $a
  $a
  $z
  $m.keys()
  $a.values()
  { [Symbol.iterator]() { let %r1 = 0; return { next() { $R<r1> return { done: %r1++ > ($n & 1), value: $n<r1> }; } }; } }
`);

export const EXPRESSIONS = {
  n,
  c,
  s,
  y,
  o,
  a,
  t,
  f,
  w,
  i,
  m: ["new Map([[$n, $n]])", "new Map($m)", "new Map($a.entries())", "$c ? $m : $m"],
  z: ["new Set($i)", "$c ? $z : $z"],
  k: ["$c ? $k : $k"],
};

/** An iterator with `return` is refused wherever the engine itself would close it, so it has a hole of its own. */
export const CLOSABLE = lines(`
  $i
  { [Symbol.iterator]() { let %r1 = 0; return { next: () => ({ done: %r1++ > 1, value: $n<r1> }), return() { $R return {}; } }; } }
`);

export const PLACES = ["$V<n>", "$V<n>", "$V<n>", "$o.p", "$o.q", "$o.x", "$o[$y]", "$a[$n & 3]", "$w.p", "$k.n"];

export const EFFECTS = lines(`
  $x = $n
  $x = $n
  $x = $n
  $x ^= $n
  $x++
  $x ||= $n
  $x &&= $n
  $x ??= $n
  $c && ($x = $n)
  $V<o> = $o
  $V<a> = $a
  $V<f> = $f
  $V<w> = $w
  $V<s> = $s
  [$V<n>, $V<n>] = [$n, $n]
  { p: $x, x: $V<n> = $n } = $o
  delete $o.x
  delete $o[$y]
  Object.assign($V<o>, { x: $n })
  $a.push($n)
  $a.unshift($n)
  $a.shift()
  $a.splice($n, 1)
  $a.reverse()
  $a.sort()
  $a.fill($n, $n)
  $a.length = $n & 3
  $a.forEach((%n1) => $G<n1>)
  $t.push($o)
  $t.forEach((%o1) => $G<o1>)
  $m.set($n, $n)
  $m.delete($n)
  $m.forEach((%n1, %n2) => $G<n1,n2>)
  $z.add($n)
  $z.clear()
  $f($n)
  $w.m($n)
  $a.copyWithin($n, $n)
  $a.sort((%n1, %n2) => $G<n1,n2>)
  $z.forEach((%n1) => $G<n1>)
  [$x, ...$V<a>] = $a
`);

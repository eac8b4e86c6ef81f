// An implicit flow hands one bit on: a decision tests what the last one wrote, and writes one new thing or does not. Each is
// made of one form from each table, so the search covers their product. `$C` is the bit and `$W` the write. Within a
// line, `::` separates the parts.

import { lines } from "./expressions.js";

const rows = (text) => lines(text).map((line) => line.split("::").map((part) => part.trim()));

/** Where a bit can be kept: a declaration, the write, the test, and perhaps an object that shows it to an output. */
export const STORES = rows(`
  $Tlet %u1 = 0; :: %u1 = 1 :: %u1 === 1
  $Tlet %u1 = true; :: %u1 = false :: %u1
  var %u1; :: %u1 ??= 1 :: %u1 > 0
  let %u1 = 0; :: %u1++ :: %u1 > 0
  let %u1 = 0; :: [%u1] = [1] :: %u1 > 0
  $Tconst %u1 = { p: 0 }; :: %u1.p = 1 :: %u1.p > 0 :: %u1
  const %u1 = { p: 0 }, %u2 = { inner: [%u1] }; :: %u1.p = 1 :: %u2.inner[0].p > 0 :: %u2
  const %u1 = { p: 0 }, %u2 = "P".toLowerCase(); :: %u1[%u2] = 1 :: %u1.p > 0 :: [%u1]
  const %u1 = {}; :: %u1.p = 1 :: "p" in %u1 :: %u1
  const %u1 = {}; :: %u1.p = undefined :: Object.keys(%u1).length > 0 :: %u1
  const %u1 = { p: 0 }; :: delete %u1.p :: Object.hasOwn(%u1, "p") :: %u1
  const %u1 = { p: 0, q: 0 }; :: delete %u1.p, %u1.p = 0 :: Object.keys(%u1)[0] === "p" :: %u1
  const %u1 = { p: 0 }, %u2 = Object.create(%u1); :: %u2.p = 1 :: %u2.p > 0 :: %u2
  const %u1 = {}, %u2 = Object.create(%u1); :: %u1.p = 1 :: "p" in %u2
  const %u1 = {}; :: Object.assign(%u1, { p: 1 }) :: JSON.stringify(%u1).length > 2 :: %u1
  const %u1 = {}; :: Object.freeze(%u1) :: Object.isFrozen(%u1)
  const %u1 = []; :: %u1.push(1) :: %u1.length > 0 :: { list: %u1 }
  const %u1 = []; :: %u1[2] = 1 :: %u1.length > 0 :: %u1
  const %u1 = [1]; :: %u1.pop() :: %u1[0] === 1 :: %u1
  const %u1 = [1]; :: %u1.length = 0 :: %u1.includes(1) :: %u1
  const %u1 = [1, 0]; :: %u1.sort() :: %u1[0] === 1 :: %u1
  const %u1 = [1, 0]; :: %u1.shift() :: %u1.at(0) === 1 :: %u1
  const %u1 = [1, 0]; :: %u1.fill(0) :: String(%u1) === "1,0" :: %u1
  const %u1 = [1, 0]; :: delete %u1[0] :: 0 in %u1
  const %u1 = [, 1]; :: %u1.reverse() :: 0 in %u1 :: %u1
  const %u1 = [, 1]; :: %u1.sort() :: Object.keys(%u1)[0] === "0" :: %u1
  const %u1 = [, 1]; :: %u1.fill(1) :: %u1.flat().length > 1 :: %u1
  const %u1 = new Uint8Array(2), %u2 = %u1.subarray(1); :: %u2[0] = 1 :: %u1[1] > 0 :: %u1
  const %u1 = new Map(); :: %u1.set(1, 1) :: %u1.has(1) :: %u1
  const %u1 = new Map([[1, 0]]); :: %u1.set(1, 1) :: [...%u1][0][1] > 0 :: [%u1]
  const %u1 = new Map([[1, { p: 0 }]]); :: %u1.get(1).p = 1 :: %u1.get(1).p > 0 :: %u1
  const %u1 = new Set([1]); :: %u1.delete(1) :: %u1.size > 0 :: %u1
  const %u1 = new WeakSet(), %u2 = {}; :: %u1.add(%u2) :: %u1.has(%u2)
  const %u1 = [1].values(); :: %u1.next() :: %u1.next().done
  const %u1 = new Set(), %u2 = %u1.values(); :: %u1.add(1) :: [...%u2].length > 0
  const %u1 = /a/g; :: %u1.test("aaaa") :: %u1.lastIndex > 0
  const %u1 = new Date(0); :: %u1.setTime(1) :: +%u1 > 0
  const %u1 = new Error("a"); :: %u1.message = "b" :: String(%u1) === "Error: a"
  let %u1 = () => false; :: %u1 = () => true :: %u1()
  const %u1 = { m: () => false }; :: %u1.m = () => true :: %u1.m()
  const %u1 = {}; :: %u1.valueOf = () => 1 :: %u1 > 0
  const %u1 = {}; :: %u1.toJSON = () => 1 :: JSON.stringify(%u1) === "1"
  let %u1 = { p: 0 }; :: %u1 = { p: 1 } :: %u1.p > 0 :: %u1
  function %u1() {} :: %u1.p = 1 :: %u1.p > 0
  class %u1 { $Tp = 0; } const %u2 = new %u1(); :: %u2.p = 1 :: %u2.p > 0 :: %u2
  class %u1 { $T#v = 0; set v(v) { this.#v = v; } get v() { return this.#v; } } const %u2 = new %u1(); :: %u2.v = 1 :: %u2.v > 0
  class %u1 { $Tstatic n = 0; constructor() { %u1.n++; } } class %u2 extends %u1 {} :: new %u2() :: %u2.n > 0
  class %u1 { m() { return false; } } const %u2 = new %u1(); :: %u1.prototype.m = () => true :: %u2.m()
  function %u1() { let v = 0; return [() => v++, () => v]; } const [%u2, %u3] = %u1(); %u1()[0](); :: %u2() :: %u3() > 0
  const %u1 = new WeakMap(), %u2 = {}; :: %u1.set(%u2, 1) :: %u1.get(%u2) > 0
  const %u1 = new ArrayBuffer(2), %u2 = new DataView(%u1); :: %u2.setUint8(1, 1) :: new Uint8Array(%u1)[1] > 0
  const %u1 = {}; :: Object.defineProperty(%u1, "p", { value: 1 }) :: Object.getOwnPropertyNames(%u1).length > 0
  const %u1 = {}, %u2 = Symbol(); :: %u1[%u2] = 1 :: %u2 in { ...%u1 }
  const %u1 = new Set([0, 1]); :: %u1.delete(0), %u1.add(0) :: [...%u1][0] > 0 :: %u1
  const %u1 = { p: 0, toJSON: () => 0 }; :: %u1.toJSON = undefined :: JSON.stringify(%u1) === "0"
  const %u1 = { p: 0, toJSON() { return this.p; } }; :: %u1.p = 1 :: JSON.stringify(%u1) === "0"
  const %u1 = rows[1], %u2 = "p"; :: %u1.p = 7 :: { ...%u1, q: 0 }[%u2] === 7
  const %u1 = JSON.parse("[[0]]"); :: %u1[0].push(1) :: [...%u1[0]].length > 1 :: %u1
  const %u1 = JSON.parse('{"p":0}'); :: %u1.toJSON = () => 0 :: JSON.stringify(%u1) === "0"
  class %u1 { toJSON() { return 0; } } const %u2 = new %u1(); :: delete %u1.prototype.toJSON :: JSON.stringify(%u2) === "0"
  const %u1 = { p: 0 }, %u2 = (v) => typeof v === "object" && v.p++; %u2("a"); :: %u2(%u1) :: %u1.p > 0 :: %u1
  const %u1 = [1], %u2 = (name) => %u1[name](); :: %u2(%u1.length > 9 ? "pop" : "POP".toLowerCase()) :: %u1.length > 0 :: %u1
  const %u1 = {}; :: Object.setPrototypeOf(%u1, { p: 1 }) :: %u1.p > 0
  const %u1 = {}; :: Reflect.defineProperty(%u1, "p", { get: () => 1 }) :: %u1.p > 0
`);

/** Ways to make a write at a distance: a declaration, and the expression that then makes it. */
export const CARRIERS = rows(`
  function %u1() { $W; } :: %u1()
  function %u1() { $W; } function %u2() { %u1(); } :: %u2()
  const %u1 = () => $W; :: %u1.call(null)
  const %u1 = (() => $W).bind(null); :: %u1()
  const %u1 = () => $W; :: %u1(...[])
  const %u1 = () => $W, %u2 = (run) => run(); %u2(() => 0); :: %u2(%u1)
  function %u1(n) { if (n > 0) %u1(n - 1); else $W; } :: %u1(2)
  function %u1(v = $W) {} :: %u1()
  function %u1() { try { return 0; } finally { $W; } } :: %u1()
  function %u1() { for (let i = 0; i < 4; i++) if (i === 3) $W; } :: %u1()
  const %u1 = () => $W; :: [0].forEach(%u1)
  const %u1 = () => ($W, ""); :: "a".replace("a", %u1)
  const %u1 = { get g() { return $W, 0; } }; :: %u1.g
  const %u1 = { get g() { return $W, 0; } }; :: { ...%u1 }
  const %u1 = { set g(v) { $W; } }; :: %u1.g = 0
  const %u1 = { valueOf() { return $W, 0; } }; :: %u1 * 2
  const %u1 = { toString() { return $W, "p"; } }; :: ({ p: 0 })[%u1]
  const %u1 = [{ toString() { return $W, "p"; } }]; :: \`\${%u1}\`
  const %u1 = { toJSON() { return $W, 0; } }; :: JSON.stringify([%u1])
  const %u1 = { [Symbol.iterator]: () => ({ next: () => ($W, { done: true }) }) }; :: [...%u1]
  const %u1 = () => $W; :: %u1\`a\`
  class %u1 { p = $W; } :: new %u1()
  class %u1 { m() { $W; } } class %u2 extends %u1 { m() { super.m(); } } const %u3 = new %u2(); :: %u3.m()
  const %u1 = { [Symbol.toPrimitive]: () => ($W, 0) }; :: Math.abs(%u1)
  const %u1 = [{ get g() { return $W, 0; } }]; :: structuredClone(%u1)
  const %u1 = () => ($W, 0); :: class { static { %u1(); } }
`);

const BRANCHES = lines(`
  if ($C) $W;
  if ($C) { $B $W; }
  if ($C) { $B } else $W;
  $C && $W;
  $C ? 0 : $W;
  ($C ? 0 : null) ?? $W;
  let %u1 = $C; %u1 ||= $W;
  ($C ? [] : null)?.[($W, 0)];
  ($C ? () => 0 : null)?.($W);
  const { p: %u1 = $W } = { p: $C ? 0 : undefined };
  ((v = $W) => 0)($C ? 0 : undefined);
  switch (+$C) { case 0: break; case 1: $W; }
  switch (true) { case $C: break; case ($W, false): }
  for (let %u1 = 0; %u1 < +$C; %u1++) $W;
  let %u1 = $C; while (%u1) { %u1 = false; $W; }
  let %u1 = 0; do { if (%u1 > 0) $W; } while (%u1++ < +$C);
  for (const %u1 of "a".repeat(+$C)) $W;
  for (const %u1 in $C ? { p: 0 } : {}) $W;
  const %u1 = []; %u1.length = +$C; for (const %u2 of %u1) $W;
  let %u1 = +$C; for (const %u2 of { [Symbol.iterator]: () => ({ next: () => ({ done: %u1-- < 1 }) }) }) $W;
`);

const EXITS = lines(`
  %b1: { if ($C) break %b1; $B<b1> $W; }
  for (let %u1 = 0; %u1 < 1; %u1++) { if ($C) continue; $W; }
  for (let %u1 = 0; %u1 < 1; %u1++, $W) { if ($C) break; }
  for (const %u1 of [0, 1]) { if (%u1) $W; if ($C) break; }
  %u1: for (const %u2 of [0]) { for (;;) { if ($C) continue %u1; break; } $W; }
  %u1: { %u2: { if ($C) break %u2; break %u1; } $W; }
  do { switch (0) { case 0: if ($C) continue; } $W; } while (false);
  (() => { if ($C) return; $P $W; })();
  (() => { for (const v of [0]) while ($C) return; $W; })();
  %u1: { try { $B } finally { if ($C) break %u1; } $W; }
  %u1: { %u2: try { break %u1; } finally { if ($C) break %u2; } $W; }
  (() => { for (const v of [0]) try { return; } finally { if ($C) continue; } $W; })();
  %u1: { try { if ($C) break %u1; } finally { $X } $W; }
  for (const %u1 of { [Symbol.iterator]() { let i = 0; return { next: () => ({ done: i++ > 0 }), return: () => ($W, {}) }; } }) if ($C) break;
`);

const THROWS = lines(`
  try { if ($C) throw 0; $W; } catch {}
  try { if ($C) throw 0; $H } catch { $W; }
  function %u1() { if ($C) throw new Error("no"); } try { %u1(); $W; } catch {}
  function %u1(v) { if (v) throw 0; } function %u2(v) { %u1(v); $W; } try { %u2(false === $C); } catch {}
  function %u1() { try { if ($C) throw 0; } finally { $X } } try { %u1(); } catch { $W; }
  try { try { throw 0; } catch (e) { if ($C) throw e; } $W; } catch {}
  try { %u1: try { throw 0; } finally { if ($C) break %u1; } } catch { $W; }
  try { [0, 1].forEach((v) => { if (v) $W; else if ($C) throw 0; }); } catch {}
  try { ({ get g() { if ($C) throw 0; return 0; } }).g; $W; } catch {}
  try { 1 + { valueOf() { if ($C) throw 0; return 0; } } + { valueOf: () => ($W, 0) }; } catch {}
  try { for (const v of { [Symbol.iterator]: () => ({ next() { if ($C) throw 0; return { done: true }; } }) }); $W; } catch {}
  class %u1 { constructor() { if ($C) throw 0; } } class %u2 extends %u1 { p = $W; } try { new %u2(); } catch {}
  const %u1 = $C ? "1" : "{"; try { JSON.parse(%u1); $W; } catch {}
  const %u1 = -$C; try { "a".repeat(%u1); } catch { $W; }
  const %u1 = [() => 0, () => { throw 0; }][+$C]; try { %u1(); $W; } catch {}
  try { for (const v of { [Symbol.iterator]() { let i = 0; return { next: () => ({ done: i++ > 0 }), return: () => ($W, {}) }; } }) if ($C) throw 0; } catch {}
`);

const CALLEES = lines(`
  const %u1 = () => $W, %u2 = () => 0; ($C ? %u1 : %u2)();
  [() => 0, () => $W][+$C]();
  ({ true() { $W; }, false() {} })[$C]();
  const %u1 = [() => 0, () => $W]; %u1[+$C].apply(null, []);
  class %u1 { m() {} } class %u2 extends %u1 { m() { $W; } } [new %u1(), new %u2()][+$C].m();
  class %u1 {} class %u2 { p = $W; } new ($C ? %u1 : %u2)();
  class %u1 {} class %u2 { p = $W; } class %u3 extends ($C ? %u1 : %u2) {} new %u3();
  [{ g: 0 }, { get g() { return $W, 0; } }][+$C].g;
  ({ set true(v) { $W; } })[$C] = 0;
  +[0, { valueOf: () => ($W, 0) }][+$C];
`);

const CALLBACKS = lines(`
  const %u1 = [0]; %u1.length = +$C; %u1.forEach(() => $W);
  const %u1 = [0]; if ($C) %u1.pop(); %u1.map(() => $W);
  [0, 1].some((v) => (v ? $W : $C));
  [0, 1].find((v) => (v ? $W : $C));
  [0].filter(() => $C).reduce(() => $W, 0);
  const %u1 = [0, 1]; %u1.forEach((v) => (v ? $W : $C && %u1.pop()));
  new Set([false, $C]).forEach((v, k, all) => all.size > 1 && $W);
  const %u1 = new Map([[true, 0]]); %u1.delete($C); %u1.forEach(() => $W);
  Array.from({ length: +$C }, () => $W);
  "true".replace(String($C), () => ($W, ""));
  JSON.parse($C ? "[0]" : "[]", (k, v) => (k && $W, v));
  JSON.stringify({ p: $C ? [0] : 0 }, (k, v) => (k === "0" && $W, v));
  [0, 1].slice(+$C).sort(() => ($W, 0));
`);

export const DECISIONS = [BRANCHES, BRANCHES, EXITS, THROWS, CALLEES, CALLBACKS];

/** Ways to pass the bit on as data: statements, the test, and perhaps an object that shows it to an output. */
export const CONDUITS = rows(`
  $Tconst %u1 = $C; :: %u1
  const %u1 = cast($C, $Q); :: %u1
  const %u1 = { inner: [{ p: $C }] }; :: %u1.inner[0].p :: %u1
  const %u1 = { [$C]: 0 }; :: "true" in %u1 :: %u1
  const %u1 = { p: 0 }; Object.assign(%u1, $C && { p: 1 }); :: %u1.p > 0 :: %u1
  const %u1 = { p: 0, ...($C ? { p: 1 } : {}) }; :: %u1.p > 0 :: %u1
  const { [$C]: %u1, ...%u2 } = { true: 0 }; :: "true" in %u2 :: %u2
  const %u1 = Object.create($C ? { p: 1 } : {}); :: %u1.p > 0
  const %u1 = Object.fromEntries([[$C, 1]]); :: %u1.true > 0 :: %u1
  const %u1 = [...($C ? [0] : []), 1]; :: %u1[0] > 0 :: %u1
  const %u1 = [0, 1]; %u1.splice(+$C, 1); :: %u1[0] > 0 :: %u1
  const %u1 = [0, 1].sort(() => ($C ? 1 : -1)); :: %u1[0] > 0 :: %u1
  const %u1 = [[], [0]].slice(+$C, 1 + $C).flat(); :: %u1.length > 0 :: %u1
  const %u1 = [0].concat($C ? [] : 1); :: %u1.length > 1 :: %u1
  const %u1 = [0, 0].map((v, i) => i > 0 && $C); :: %u1[1] :: %u1
  const %u1 = [0, 1, 2].reduce((all, v) => (v === 1 ? $C : all), false); :: %u1
  const %u1 = new Set([true, $C]); :: %u1.size > 1 :: %u1
  const %u1 = new Map([[true, 0]]).set($C, 1); :: %u1.get(true) > 0 :: %u1
  const %u1 = JSON.parse(JSON.stringify({ p: [$C] })); :: %u1.p[0] :: %u1
  const %u1 = /t(?<rest>r)/.exec(String($C)); :: %u1?.groups.rest === "r"
  const %u1 = /t/y; %u1.test(String($C)); :: %u1.lastIndex > 0
  const %u1 = (...all) => all.length, %u2 = %u1(...($C ? [0] : [])); :: %u2 > 0
  const %u1 = ($Tv) => v; %u1(0); const %u2 = %u1($C); :: %u2
  const %u1 = ((v) => v).bind(null, $C); :: %u1()
  function %u1() { return arguments[1]; } const %u2 = %u1.apply(null, [0, $C]); :: %u2
  $Tfunction %u1(v) { if (v) return true; return false; } const %u2 = %u1($C); :: %u2
  function %u1(v) { try { return false; } finally { if (v) return true; } } const %u2 = %u1($C); :: %u2
  function %u1(v) { if (v) return 1; } const %u2 = [$C].map(%u1); :: %u2[0] > 0 :: %u2
  function %u1(n, v, w) { return n ? %u1(n - 1, w, v) : v; } const %u2 = %u1(3, false, $C); :: %u2
  function %u1() { this.p = 1; } const %u2 = { p: 0 }; %u1.call($C ? %u2 : {}); :: %u2.p > 0 :: %u2
  function %u1(v) { if (v) return { p: 1 }; } const %u2 = new %u1($C); :: %u2.p > 0
  class %u1 { constructor(v) { if (v) return; this.p = 0; } } const %u2 = new %u1($C); %u2.q = 0; :: Object.keys(%u2)[0] === "p" :: %u2
  class %u1 { m(v) { if (v) this.q = 0; } } class %u2 extends %u1 { constructor(v) { super(); super.m(v); this.p = 0; this.q = 0; } } const %u3 = new %u2($C); :: Object.keys(%u3)[0] === "p" :: %u3
  class %u1 { #v; static has(o) { return #v in o; } } const %u2 = $C ? new %u1() : {}; :: %u1.has(%u2)
  let %u1; try { throw { p: $C }; } catch ({ p }) { %u1 = p; } :: %u1
  let %u1; try { (() => { throw $C ? new RangeError() : new TypeError(); })(); } catch (e) { %u1 = e instanceof TypeError; } :: %u1
  const %u1 = []; for (let i = 0, v = false; i < 2; i++, v = $C) %u1.push(() => v); :: %u1[1]()
  let %u1 = false; for (let i = 0, v = false, w = false; i < 5; i++) { %u1 = w; w = v; if (i === 2) v = $C; } :: %u1
  const %u1 = []; for (const v of [$C, false]) %u1.push(() => v); :: %u1[0]()
  let %u1; for (const v of [$C, false]) { const w = v; %u1 ??= () => w; } :: %u1()
  let %u1; { let v = false; %u1 = () => v; if ($C) v = true; } :: %u1()
  let %u1; for (let i = 0, v = false; i < 1; i++, v = $C) %u1 = () => v || i > 0; :: %u1()
  function %u1(v) { const get = () => w; let w = v; return get; } const %u2 = [false, $C].map(%u1); :: %u2[1]()
  const %u1 = { p: $C, toJSON: $C ? () => 0 : 0 }; :: JSON.stringify(%u1) === "0"
  const %u1 = { p: $C, toJSON() { return this.p ? this : { ...this, toJSON: 0 }; } }; :: JSON.stringify(%u1).includes("true")
  const [%u1 = true, ...%u2] = $C ? [] : [false, 0]; :: %u1 :: %u2
  const %u1 = structuredClone(new Map([[0, { p: $C }]])); :: %u1.get(0).p :: %u1
  const %u1 = new Error("no", $C ? { cause: 0 } : {}); :: "cause" in %u1
  const %u1 = (strings, v) => v, %u2 = %u1\`a\${$C}\`; :: %u2
  const %u1 = { p: 0, ...($C && { p: 1 }) }; :: %u1.p > 0 :: %u1
  const %u1 = () => ($C ? 1 : -1), %u2 = [0, 1].sort(%u1); :: %u2[0] > 0 :: %u2
  class %u1 { p = $C; toJSON() { return [this.p]; } } const %u2 = JSON.stringify({ inner: new %u1() }); :: %u2.includes("true")
`);

/** The same, by a write that always happens, to a place that the bit chooses. */
export const REFERENCES = rows(`
  const %u1 = { p: 0 }, %u2 = { p: 0 }; ($C ? %u1 : %u2).p = 1; :: %u1.p > 0 :: %u1
  const %u1 = [{ p: 0 }, { p: 0 }], %u2 = %u1[0]; %u1[+$C].p = 1; :: %u2.p > 0 :: %u2
  const %u1 = [], %u2 = []; ($C ? %u1 : %u2).push(0); :: %u1.length > 0 :: %u1
  const %u1 = { p: 0 }; delete ($C ? %u1 : {}).p; :: "p" in %u1 :: %u1
  const %u1 = { p: 0, q: 0 }; %u1[$C ? "p" : "q"] = 1; :: %u1.p > 0 :: %u1
  const %u1 = { p: 0 }, %u2 = (o) => o.p++; %u2({ p: 0 }); %u2($C ? %u1 : { p: 0 }); :: %u1.p > 0 :: %u1
  const %u1 = { p: 0 }, %u2 = { to: { p: 0 } }; if ($C) %u2.to = %u1; %u2.to.p = 1; :: %u1.p > 0 :: %u1
  const %u1 = { p: 0 }; for (const o of [%u1, { p: 0 }].slice(+$C)) o.p = 1; :: %u1.p > 0 :: %u1
`);

/** Loops of eight turns or more around `$A`, which see the turn as `%r1`. */
export const HOT_LOOPS = lines(`
  for (let %r1 = 0; %r1 < 9; %r1++) { $A }
  let %r1 = 0; while (++%r1 < 10) { $A }
  let %r1 = 0; do { $A } while (++%r1 < 9);
  for (const %r1 of [0, 1, 2, 3, 4, 5, 6, 7]) { $A }
  for (let %u1 = 0; %u1 < 3; %u1++) for (let %u2 = 0; %u2 < 3; %u2++) { const %r1 = 3 * %u1 + %u2; $A }
  function %u1(%r1) { $A } for (let %u2 = 0; %u2 < 9; %u2++) %u1(%u2);
  function %u1(%r1) { $A } function %u2(from) { for (let i = from; i < from + 3; i++) %u1(i); } %u2(0); %u2(3); %u2(6);
  [0, 1, 2, 3, 4, 5, 6, 7].forEach((%r1) => { $A });
  (function %u1(%r1) { $A if (%r1 < 8) %u1(%r1 + 1); })(0);
`);

/**
 * Functions around `$A`, which turns the bit `%c1` into a result: statements, and the test. Each runs on public data
 * too, so that it has several calling contexts, or has settled before the secret comes.
 */
export const HELPERS = rows(`
  function %u1(%c1) { $A } %u1(false); const %u2 = %u1($C); %u1(true); :: %u2
  function %u1(%c1) { $A } const %u2 = [false].map(%u1), %u3 = [$C].map(%u1); :: %u3[0] === %u2[0] :: %u3
  function %u1(%c1) { $A } const %u2 = (v) => %u1(v), %u3 = [%u2(true), %u2(%u2($C))]; :: %u3[1] :: %u3
  function %u1(%c1) { $A } let %u2; for (let i = 0; i < 6; i++) %u2 = %u1(i > 3 && $C); :: %u2
  function %u1(%c1) { $A } const %u2 = []; for (let i = 0, v = true; i < 6; i++) { %u2.push(%u1(v)); if (i === 3) v = $C; } :: %u2[5] :: %u2
  let %c1 = true; const %u1 = { get g() { $A } }; let %u2; for (const i of [0, 1, 2, 3]) { %u2 = %u1.g; if (i === 2) %c1 = $C; } :: %u2
  class %u1 { constructor(v) { this.v = v; } valueOf() { const %c1 = this.v; $A } } const %u2 = new %u1(true) - new %u1($C); :: %u2 === 0
  function %u1(%c1) { $A } function %u2(v) { if (%u1(v)) throw 0; } let %u3 = false; for (let i = 0; i < 5; i++) try { %u2(i > 3 && $C); %u3 = false; } catch { %u3 = true; } :: %u3
`);

/** Exports that share a store, which `$S` declares: one may write it in `$A`, given the bit `%c1`, and one tests it. */
export const SESSIONS = lines(`
  $S export function %e1(v) { const %c1 = v > 1; $A } export function %e2() { return $Z; }
  $S export function %e1(v) { const %c1 = v > 1; const before = $Z; $A return before; }
  let %u1; export function %e1(v) { const %c1 = v > 1; $S %u1 = () => $Z; $A } export const %e2 = () => %u1?.();
  const %u1 = []; export function %e1() { $S %u1.push({ write(%c1) { $A }, test: () => $Z }); } export function %e2(v) { %u1[0]?.write(v > 1); } export function %e3() { if (%u1[0]?.test()) throw 1; }
  export function %e1(v) { const %c1 = v > 1; $S $A return $Z; }
  let %u1; export function %e1(v) { const %c1 = v > 1; $S function %u2() { return $Z; } %u1 ??= () => () => %u2(); $A } export const %e2 = () => %u1?.()();
`);

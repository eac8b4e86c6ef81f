// Small programs, by language feature. Each must print the same compiled as it does in plain JavaScript.

/** Records when a value is evaluated. */
const SEE = "const see = (x, v = x) => { console.log(x); return v; };";

/** An iterable that reports each step of the protocol. */
const ITERABLE = `
  function upTo(n, onClose = () => ({})) {
    let i = 0;
    return {
      [Symbol.iterator]() { console.log("open"); return this; },
      next() {
        const k = i++;
        console.log("next", k);
        return { get done() { console.log("done?"); return k >= n; }, get value() { console.log("value"); return k || undefined; } };
      },
      return() { console.log("close", i); return onClose(); },
    };
  }`;

export const programs = {
  "operators keep their order": `${SEE}
    let a = 1;
    console.log(a + (a = 10) + a, see(2) ** see(3), see(0) && see(1), see(null) ?? see(4), (see(5), see(6)));
    console.log(-(2 ** 2), (-2) ** 2, 1 / -0, typeof void 0, ~5, 7n * 3n, "a" in { a: 1 }, delete 0, this);`,
  "compound assignment reads its target first": `
    let x = 1; x += (x = 5); console.log(x);
    let o = { n: 1 }; const first = o;
    o.n += (o = { n: 100 }).n; console.log(first.n, o.n);
    let a = [1, 2, 3], i = 0; const original = a;
    a[i++] *= 10; a[i] += i = 2; a[(a = [7], 2)] -= 1; console.log(original, a, i);`,
  "compound assignment evaluates its target once": `${SEE}
    const o = { get n() { return see("get", 1); }, set n(v) { see("set " + v); } };
    see("object", o)[see("n")] += see("value", 2);
    see("object", o).n++;`,
  "logical assignment writes only when it must": `${SEE}
    let o = { get n() { o = { other: 1 }; return 0; }, set n(v) { see("set " + v); } };
    const p = o;
    o.n ||= 5; p.n &&= 6; p.n ??= 7;
    let u, z = 0; console.log(u ??= 1, z &&= 2, z ||= 3, o);`,
  "updates convert to a number or a BigInt": `
    const o = { text: "7", big: 1n, tiny: 1e-20, list: [0] };
    console.log(o.text++, o.text, ++o.big, o.big--, o.tiny++, --o.list[0], o.missing++, o);
    let s = "3"; console.log(s++, s, --s);`,
  "templates convert each part before the next": `${SEE}
    const part = (n) => ({ toString() { return see("text " + n); }, valueOf() { return "wrong"; } });
    console.log(\`a\${see(1, part(1))}b\${see(2, part(2))}\${3}\`, \`plain\\n\\\`\\\${}\\\\\`, \`\${1}\\\`\\\\\\\${\${2}\`);`,
  "tagged templates": `
    const tag = (strings, ...values) => strings.join("|") + strings.raw.join("|") + values.join();
    const o = { k: "K", tag(strings) { return this.k + strings[0]; } };
    console.log(tag\`a\\n\${1}b\${2}\`, o.tag\`x\`, String.raw\`\\u\${1}\`);
    const same = () => ((strings) => strings)\`x\`; console.log(same() === same());`,
  "optional chains stop early": `${SEE}
    const o = { a: { b: 1, f() { return this.b; } }, n: null };
    console.log(o?.a?.b, o.n?.b.c.d, o.n?.[see(1)], o.n?.(see(2)), o.a.g?.(see(3)), o.a?.["b"], 0?.x);
    console.log(o.a.f?.(), o?.a?.f(), (o.a?.f)(), (o.a?.f)?.(), (o.n?.f)?.(), see("once", o).a?.f?.());
    console.log(delete o.n?.x, delete o?.a.b, o.a.b);`,
  "an optional call keeps the receiver that it read": `
    let o = { id: 1, f() { return this.id; } };
    let g = (x) => "first";
    console.log(o.f?.(o = { id: 2 }), g?.(g = () => "second"));`,
  "a call through a comma has no receiver": `
    const o = { f() { return this === undefined; } };
    console.log((0, o.f)(), (o.f)(), (o.f ?? 0)());`,
  "object patterns": `${SEE}
    const { a, b: { c = see("default") } = {}, [see("d")]: e, "f-g": f, 0: zero, ...rest } = { a: 1, d: 2, "f-g": 3, 0: 4, h: 5 };
    console.log(a, c, e, f, zero, rest);
    const { length } = "abc", {} = 0; console.log(length);`,
  "a computed key of a pattern is converted once": `${SEE}
    const { [{ toString: () => see("a") }]: a, ...rest } = { a: 1, b: 2 }; console.log(a, rest);`,
  "assignment patterns keep their order": `${SEE}
    const target = {}, source = { get p() { return see("read"); } };
    ({ [see("key", "p")]: see("object", target)[see("slot")] = see("unused") } = see("source", source));
    let a, b; const pair = [1, 2];
    console.log(target, ([a, b] = pair) === pair, ({ a, b = 9 } = { a: b }), a, b);`,
  "a pattern reads the value it began with": `
    let node = { value: 1, next: { value: 2 } }, value;
    ({ next: node, value } = node); console.log(value, node.value);`,
  "array patterns": `
    const [a, , b = 5, [c, d] = [6, 7], ...rest] = [1, 2, undefined, undefined, 8, 9];
    const [x, y] = "hé", [first] = new Set([3]), [] = [], [p, q = p + 1] = [1], [...[m, n]] = [4, 5];
    console.log(a, b, c, d, rest, x, y, first, p, q, m, n);`,
  swaps: `
    let a = 1, b = 2; [a, b] = [b, a];
    const list = [1, 2, 3]; [list[0], list[2]] = [list[2], list[0]];
    const swap = (i, j) => ([list[i], list[j]] = [list[j], list[i]]);
    for (let i = 0; i < 5; i++, [a, b] = [b, a + b]);
    console.log(a, b, swap(0, 1), list);`,
  "an array pattern sees what its earlier elements changed": `
    const a = [1, 2]; [a[1], a[0]] = a; console.log(a);
    const b = [undefined]; const [x = b.push(7), y] = b; console.log(x, y);
    const c = [1, 2]; console.log(([c[1], c[0]] = c));`,
  "for…of closes its iterator": `${ITERABLE}
    for (const x of upTo(2)) console.log(x);
    for (const x of upTo(5)) break;
    outer: for (const x of upTo(2)) for (const y of upTo(2)) continue outer;
    console.log((() => { for (const x of upTo(3)) return "left"; })());
    for (const [k, v] of new Map([[1, 2]])) console.log(k, v);
    const later = []; for (let c of "ab") later.push(() => c); console.log(later.map((f) => f()));`,
  "an exception prevails over closing": `${ITERABLE}
    const failing = () => { throw "from close"; };
    try { for (const x of upTo(2, failing)) throw "from body"; } catch (e) { console.log(e); }
    try { for (const x of upTo(2, failing)) break; } catch (e) { console.log(e); }
    const broken = { [Symbol.iterator]() { return this; }, next() { throw "from next"; }, return() { console.log("closed"); } };
    try { for (const x of broken); } catch (e) { console.log(e); }
    try { const [a] = broken; } catch (e) { console.log(e); }`,
  "array patterns close their iterator": `${ITERABLE}
    const [a = "default", , b] = upTo(5); const [c, d, e] = upTo(1); const [] = upTo(1); const [f, ...g] = upTo(3);
    console.log(a, b, c, d, e, f, g);
    try { const [[x = (() => { throw "oops"; })()] = upTo(2)] = upTo(2); } catch (error) { console.log(error); }
    let p, q; console.log(typeof ([p, q] = upTo(4)), p, q);
    for (let [i = 0] = upTo(2); i < 1; i++) console.log((([j]) => j)([i]));`,
  "parameter defaults": `${SEE}
    function f(a, b = see(a + 1), { c = b * 2 } = {}, [d] = [c], ...rest) { return [a, b, c, d, rest]; }
    console.log(f(1), f(1, null, { c: 0 }, [5], 6, 7));
    function count(a = 1) { a = 9; return [arguments.length, arguments[0]]; } console.log(count(), count(2));`,
  "a default does not see the body's names": `
    const x = "outer", g = () => "outer g";
    function f(a = x, b = g(), c = Math.abs(-1)) { const x = "inner", Math = 0; function g() {} return [a, b, c, x, Math]; }
    function h(a, read = () => a) { var a; const before = a; a = 2; return [before, a, read()]; }
    function k(a, b) { var a; function b() {} return [a, typeof b]; }
    console.log(f(), h(1), k(1, 2));`,
  "function lengths": `
    console.log([(a, b) => 0, (a, b = 1, c) => 0, (...r) => 0, ({ a }, [b]) => 0, function (a = 1) {}].map((f) => f.length));
    function f(a, b = 2) {} class A { constructor(a, b = 1) {} m(x = 0) {} } class B extends A { y = 1; }
    console.log(f.length, A.length, B.length, new A().m.length, { m(a, b = 1) {} }.m.length);`,
  "function names": `
    const a = () => {}, b = function own() {}, c = class {}, d = (0, () => {}); let e, f, g; var h = function () {};
    e = () => {}; f ??= () => {}; (g) = () => {};
    const { i = () => {} } = {}, [j = class {}] = [], [k] = [() => {}], o = { l() {}, m: () => {}, ["n" + 1]: () => {}, 2: () => {} };
    o.p = () => {};
    console.log([a, b, c, d, e, f, g, h, i, j, k, o.l, o.m, o.n1, o[2], o.p, ((q = () => {}) => q)()].map((x) => x.name));`,
  "renamed functions keep their names": `
    const v = 1;
    function f(a = v) { function v() {} return v.name; }
    function g(a = v) { class v {} return v.name; }
    function h(a = v) { const v = () => {}; return v.name; }
    console.log(f(), g(), h());`,
  hoisting: `
    console.log(early(), late); function early() { return 1; } var late = 2;
    function f() { var g; return [g(), typeof inner]; function g() { return 1; } function g() { return 2; } { function inner() {} } }
    try { throw 1; } catch (e) { var e = 5; console.log(e); } console.log(e, f());`,
  "a function expression's own name": `
    const f = function fact(n) { return n ? n * fact(n - 1) : 1; };
    console.log(f(4), (function g() { const g = 3; return g; })(), (function g(g) { return g; })(4));`,
  "this, arguments and new.target in arrows": `
    function F(a) { const read = () => [this?.x, arguments[0], new.target === F]; if (new.target) this.seen = read(); else return read(); }
    console.log(F.call({ x: 1 }, 2), new F(3).seen);`,
  "shadowed constants": `
    function f(undefined, NaN) { const Infinity = 3, { a = "default" } = {}; return [undefined, NaN, Infinity, a, null?.x]; }
    console.log(f(1, 2), undefined, NaN, -Infinity);`,
  "each turn of a loop has its own variables": `
    const seen = [];
    for (let i = 0; i < 2; i++) seen.push(() => i);
    for (let [i, first] = [0, () => i]; i < 2; i++) seen.push(() => i, first);
    for (const { n } = { n: 5 }; ; ) { seen.push(() => n); break; }
    for (var { v } = { v: 0 }, w = 1; v < 2; v++) seen.push(() => v + w);
    for (const [a] of [[1], [2]]) { const a = 9; seen.push(() => a); }
    console.log(seen.map((f) => f()));`,
  "targets of for…in and for…of": `
    const o = {}; let k, a, b;
    for (k in { x: 1, y: 2 }); for (o.last of [1, 2]); for ([a, b = 3] of [[1]]); for (var v of "z"); for (const { length } in { abc: 0 }) o.n = length;
    console.log(k, o, a, b, v);`,
  "labels and jumps": `
    a: b: for (let i = 0; i < 3; i++) { for (;;) { if (i === 0) continue a; if (i === 1) continue b; break a; } }
    c: { console.log(1); if (true) break c; console.log(2); }
    d: if (true) { break d; }
    let n = 0; do { switch (n) { case 0: continue; case 1: break; default: console.log("default"); case 5: console.log(n); } } while (++n < 3);
    e: switch (1) { case 1: let z = 4; while (true) { console.log(z); break e; } }`,
  "try, catch and finally": `
    function f() { for (const x of [1, 2]) try { try { throw { code: x, more: [3] }; } finally { console.log("inner"); } }
      catch ({ code, more: [m], none = code }) { if (code === 1) continue; return m + none; } finally { console.log("outer"); } }
    try { throw 1; } catch { console.log(f()); }`,
  "object literals": `${SEE}
    const a = 1, bare = { __proto__: null, a };
    console.log({ a, [see("k")]: see(1), ...see({ s: 2 }), "x-y": 3, 1e3: 4, 0x10: 5, a: 6 }, "toString" in bare, [, 1, ..."ab", ,]);`,
  "fields come before a base constructor's parameters": `${SEE}
    class A { x = see("x"); y; "a-b" = this.x; 0 = 1; constructor(p = see("p")) { see("body"); } }
    console.log(new A());`,
  "fields see the names around the class": `
    const x = "outer", y = "outer y";
    class A { f = x; g = () => [y, new.target]; constructor(x) { var y = 1; this.h = x + y; } }
    const a = new A("param"); console.log(a.f, a.g(), a.h, a.g.name);`,
  "fields follow super": `${SEE}
    class A { x = 1; constructor(...args) { this.args = args; see("A"); } }
    class B extends A { x; y = see("y"); }
    class C extends A { y = see("y"); constructor(v) { see("before"); super(v); see(this.y); } }
    class D extends A { y = see("y"); constructor(v) { if (v) { const see = 0; super(1); } else see(super(2).y); } }
    console.log(new B(1, 2), new C(3), new D(true), new D(false));`,
  "a field is defined, not assigned": `
    class A { set x(v) { console.log("setter"); } get y() { return 0; } }
    class B extends A { x = 1; y = 2; }
    class Failure extends Error { message = "field"; }
    console.log(new B(), Object.keys(new Failure("argument")));`,
  "private members": `
    class A { #n = 1; #f = () => this.#n; static #count = 0; #m() { return this.#n++; } get #twice() { return this.#n * 2; }
      run(other) { A.#count += 1; other.#n ||= 5; return [this.#m(), this.#twice, this.#f(), this.#f.name, other?.#n, #n in other, #n in {}, A.#count]; }
      inner() { return new (class { #n = "inner"; read(outer) { return [this.#n, outer.#twice]; } })().read(this); } }
    console.log(new A().run(new A()), new A().inner());`,
  "static members": `${SEE}
    var v = "outer";
    class A { static a = see(1); static { var v = 2; this.b = see(v + this.a); } static c = () => this.b; static d = A.a; static e; }
    console.log(A.c(), A.d, v, A.c.name, Object.keys(A));
    const o = { n: 1 }; [o][0].n += class { static { [{ n: 5 }][0].n += 1; } static k = 2; }.k; console.log(o);
    [o][0][class { static { [{ n: 5 }][0].n += 1; } static k = "n"; }.k] += 1; console.log(o);`,
  super: `
    class A { m() { return "A" + this.k; } get g() { return this.k; } static s() { return "s"; } }
    class B extends A { k = 1; f = super.m(); m() { return (() => super.m())() + super.g + super["m"]?.() + super.none?.(); } static t = super.s(); }
    console.log(new B().m(), new B().f, B.t);`,
  "computed keys of classes": `${SEE}
    const k = Symbol("k"), key = (name) => ({ toString: () => see(name) });
    class A { static [key("s")] = see(1); [key("a")] = () => 1; [k]() { return 2; } get [key("g")]() { return 3; } [see(0)] = class {}; static [key("t")]() {} }
    console.log(new A(), new A()[k](), A.prototype[k].name, new A().g, Object.keys(A), A.t.name);
    const made = ["x", "__proto__"].map((name) => class extends (see("parent"), A) { [name] = name; static [name] = function () {}; });
    console.log(new made[0](), Object.keys(new made[1]()), made[0].x.name, made[0].name);
    const B = class { [k] = 1; static ["na" + "me"]() {} }; const C = class { [k] = 1; }; console.log(typeof B.name, C.name, { [k]: class {} }[k].name);
    function* g() { return class { [yield]() {} [this.n] = 1; }; }
    const it = g.call({ n: "n" }); it.next(); console.log(new (it.next("m").value)());
    try { class D { static ["proto" + "type"]() {} } } catch (e) { console.log(e.name); }`,
  "a field is defined, whatever a descriptor says": `
    class A {} Object.defineProperty(A.prototype, "x", { set(v) { console.log("set"); } });
    class B extends A { x = 1; m = 2; } class C { m() {} } Object.freeze(C.prototype);
    console.log(new B(), new (class extends C { m = 1; })());`,
  "prototypes of literals, and super": `${SEE}
    const base = { who() { return "base " + this.n; }, get g() { return this.n; } }, __proto__ = 1;
    const o = { n: see(1), __proto__: (see(2), base), m: see(3), who() { return (() => super.who())() + super.g; }, *gen() { yield super.g; } };
    console.log(o.who(), [...o.gen()], Object.keys(o), { __proto__: 1 }.toString(), Object.keys({ __proto__ }), Object.keys({ __proto__() {} }));
    console.log({ m() { return super.hasOwnProperty("m"); } }.m(), { __proto__: o, n: 5 }.who());
    class A { set x(v) { this.seen = v; } get x() { return 1; } get only() { return 1; } }
    class B extends A { set x(v) { super.x = v + 1; } m() { super.x++; super[see("y")] = 2; [super.z] = [3]; super.w ??= 4; return this; }
      static s() { super.k = 1; return Object.keys(this); } bad() { super.only = 1; } gone() { delete super.x; } }
    const b = new B(); b.x = 5; console.log(b.seen, b.m(), B.s());
    for (const f of [() => b.bad(), () => b.gone()]) try { f(); } catch (e) { console.log(e.name); }`,
  "a generator that returns inside a pattern closes its iterator": `
    const source = { [Symbol.iterator]: () => ({ next: () => ({}), return: () => (console.log("closed"), {}) }) };
    function* g() { let a; [a = yield, {}[yield]] = source; for ([a, ...{}[yield]] of [source]); }
    for (let n = 1; n < 4; n++) { const it = g(); for (let i = 0; i < n; i++) it.next(); console.log(it.return(n)); }`,
  "functions that are written alike and never called have one text": `
    console.log(String(function () { return 1; }) === String(function () { return 1; }));`,
  "a class's own name": `
    let A = class Inner { static who() { return Inner.name; } }; class B { static me() { return B; } }
    const old = B; B = null; console.log(A.who(), old.me() === old);`,
  "iterable classes": `
    class Pair { [Symbol.iterator]() { return [1, 2][Symbol.iterator](); } }
    const [a, b] = new Pair(); console.log(a, b, [...new Pair()]);`,
  "the console as a value, and stack capture": `
    const { log } = console, logger = console; log(1); for (const level of ["log", "error"]) logger[level](level);
    ["a"].forEach(console.log); const { length } = [console.error]; console?.log?.(typeof console, length);
    class E extends Error { constructor() { super("m"); if (Error.captureStackTrace) Error.captureStackTrace(this, E); Error.captureStackTrace?.(this); } }
    console.log(new E().message); debugger;`,
  "names that the compiler might pick": `
    const t = 1, t1 = 2, item = 3, args = 4, arg = 5, error = 6, iterator = 7, open = 8, Symbol = 9, o = { n: { m: 1 }, return: 0 };
    t2: for (const [x] of [[o.n?.m]]) console.log((({ y }, ...z) => t + t1 + item + args + arg + error + iterator + open + Symbol + x + y)({ y: 1 }));`,
  "a thousand terms": `const x = 1; console.log(x${" + x".repeat(1000)});`,
  "a thousand branches": `const x = 999; ${Array.from({ length: 1000 }, (_, i) => `if (x === ${i}) console.log(${i});`).join(" else ")}`,
  "a thousand holes": `const x = 1; console.log(\`${"${x}".repeat(1000)}\`.length);`,
  "a thousand calls": `console.log("a"${".trim()".repeat(1000)});`,
};

/** Programs of several files, each starting at `main.js`. */
export const projects = {
  "imports are live, and run in order": {
    "main.js": `import { count as n, bump } from "./lib/counter.js"; import "./lib/side.js";
      const count = "mine"; function show(count) { console.log(n, count); } bump(); show(count);`,
    "lib/counter.js": `import "./side.js"; console.log("counter"); export let count = 0; export function bump() { count++; }`,
    "lib/side.js": `console.log("side");`,
  },
  "one module's names hide nothing from another": {
    "main.js": `import { f as g, C as D } from "./a.js"; function f() { return 1; } class C {} var v = 1; const Math = 0;
      console.log(f(), g(), f.name, g.name, C.name, D.name, v, Math);`,
    "a.js": `export function f() { return Math.abs(v); } export class C {} var v = -2;`,
  },
  "default exports": {
    "main.js": `import a from "./a.js"; import b from "./b.js"; import c from "./c.js"; import d, { default as e } from "./d.js";
      console.log(a.name, b.name, c.name, d, e);`,
    "a.js": `export default function () {}`,
    "b.js": `export default class {}`,
    "c.js": `export default () => {};`,
    "d.js": `let n = 1; export default n; n++;`,
  },
  "re-exports and namespaces": {
    "main.js": `import * as all from "./index.js"; import { "a b" as spaced } from "./index.js";
      all.bump(); console.log(all.x, all.inner.y, all.none, all.both, spaced);
      const { y } = all; console.log(Object.keys(all), y, all[["x"][0]], all.inner === all["inner"]);`,
    "index.js": `export * from "./a.js"; export * from "./b.js"; export * as inner from "./b.js"; export { y as "a b" } from "./b.js";`,
    "a.js": `export let x = 1; export const both = 1, bump = () => x++; export default 0; export * from "./index.js";`,
    "b.js": `export const { y, both } = { y: 2, both: 2 };`,
  },
  cycles: {
    "main.js": `import { odd } from "./odd.js"; import { even } from "./even.js"; console.log(odd(3), even(3));`,
    "odd.js": `import { even } from "./even.js"; export function odd(n) { return n > 0 && even(n - 1); }`,
    "even.js": `import { odd } from "./odd.js"; export function even(n) { return n === 0 || odd(n - 1); } console.log(odd(1));`,
  },
  "packages and JSON": {
    "main.js": `import a from "a"; import b from "a/parts/b"; import c from "@scope/c"; import d from "#d";
      import data from "./my%20data.json" with { type: "json" }; console.log(a, b, c, d, data.list, Object.keys(data));`,
    "package.json": `{ "type": "module", "imports": { "#d": "./d.js" } }`,
    "d.js": `export default "d";`,
    "my data.json": `{ "list": [1, -2, null], "__proto__": null }`,
    "node_modules/a/package.json": `{ "type": "module", "exports": { ".": { "require": "./no.cjs", "import": "./a.js" }, "./parts/*": "./src/*.js" } }`,
    "node_modules/a/a.js": `import c from "@scope/c"; export default "a" + c;`,
    "node_modules/a/src/b.js": `export default "b";`,
    "node_modules/@scope/c/package.json": `{ "type": "module", "main": "lib/c.js" }`,
    "node_modules/@scope/c/lib/c.js": `export default "c";`,
  },
};

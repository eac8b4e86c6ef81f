// Projects with CommonJS, which must print what Node prints. The first file of each is its main one.

export const scripts = {
  "require is lazy and cached, and a cycle sees partial exports": {
    "main.cjs": `console.log("main", this === exports, typeof require, typeof module, require.main === module, module.id);
      const later = () => require("./late");
      const a = require("./a.js");
      console.log(a, a === require("./a"), module.require("./b.js").seen);
      if (a.none) require("./never.js");
      console.log(later() === later(), require("./data.json"), require("./data") === require("./data.json"));
      for (let i = 0; i < 3; i++) try { console.log(require("./throws.js")); } catch (e) { console.log(e.message); }
      console.log(require("./early.js"), require("./umd.js")(2), require("./names.js"), require("./again.js").kind);
      (function again(n) { require("./once.js"); if (n) again(n - 1); })(1);
      globalThis.DEBUG = 1; Object.assign(global, { LEVEL: 2 });
      console.log(require("./shim.js"), typeof DEBUG, DEBUG + LEVEL, typeof Shim, typeof Absent, require("./probes.js"));`,
    "once.js": `console.log("once");`,
    "shim.js": `(function (root) { root.Shim = function () {}; })(globalThis); ({ m() { this.Absent = 1; } }).m();`,
    "probes.js": `const inPage = () => typeof window < "u";
      function width() { if (!inPage()) return least(); const seen = window.innerWidth; function least() { return 1; } return seen; }
      module.exports = [width(), global.Infinity, typeof global.console === "object" ? global.NaN || 1 : 2];`,
    "a.js": `exports.first = 1; require("./b.js"); exports.second = require.main === module || !module.parent;`,
    "b.js": `module.exports.seen = { ...require("./a.js") }; console.log(module.loaded, typeof require("./main.cjs"));`,
    "late/index.js": `console.log("late"); module.exports = function () {};`,
    "never.js": `console.log("never");`,
    "data.json": `{ "__proto__": 1, "list": [1, -2] }`,
    "count.js": `exports.n = 0; if (require.main === module) process.exit(require("fs"));`,
    "throws.js": `exports.old = exports.old || 0; exports.old++; if (require("./count.js").n++ < 1) throw new Error("no");`,
    "early.js": `this.a = 1; if (this.a) return; exports.b = 2;`,
    "umd.js": `(function (root, factory) {
      if (typeof define === "function" && define.amd) define([], factory);
      else if (typeof module === "object" && module.exports) module.exports = factory(require("./count.js"));
      else window.umd = factory(root.count);
    })(typeof self !== "undefined" ? self : this, function (count) { return (x) => x + count.n; });`,
    "again.js": `if (typeof exports === "object" && exports) exports = module.exports = () => typeof exports; else window.a = 1;
      if (typeof module.exports === "function") exports.kind = exports();`,
    "names.js": `var exports = module.exports = { dir: __filename.startsWith(__dirname) }; var module;
      exports.name = __filename.split(/[\\\\/]/).pop(); exports = 1; module.exports.kind = typeof exports;`,
  },
  "import and require meet as in Node": {
    "main.mjs": `import "./first.mjs"; import whole, { a, b, c, late, gone } from "./lib.cjs"; import * as all from "./all.mjs";
      import f from "./babel.cjs"; import built from "built";
      import "pure/unused.js"; import { n } from "pure"; import { shared, bump } from "./shared.mjs"; import { viaRequire } from "./uses.cjs";
      console.log(all.own(), all.own?.());
      whole.a = 9; whole.setLate(); bump();
      console.log(a, b, c, late, gone, whole.late, Object.keys(all).filter((key) => key !== "module.exports"), all.c, f, built, n, shared);
      viaRequire();`,
    "first.mjs": `console.log("first");`,
    "lib.cjs": `console.log("lib"); exports.a = 1; Object.defineProperty(exports, "b", { enumerable: true, value: 2 });
      exports.setLate = () => { exports.late = 1; }; if (exports.none) exports.gone = 1;
      const __exportStar = (from) => Object.assign(exports, from); __exportStar(require("./more.cjs"));`,
    "more.cjs": `const c = 3; module.exports = { c }; console.log(require("./shared.mjs").shared);`,
    "all.mjs": `export * from "./lib.cjs"; export function own() { return this.c; }`,
    "babel.cjs": `exports.__esModule = true; exports.default = 1;`,
    "shared.mjs": `import "./inner.mjs"; export let shared = 0; export function bump() { shared++; } console.log("shared");`,
    "inner.mjs": `import { a } from "./leaf.cjs"; console.log("inner", a);`,
    "leaf.cjs": `exports.a = "leaf";`,
    "uses.cjs": `exports.viaRequire = () => {
      const lazy = require("./lazy.mjs");
      console.log(Object.keys(lazy), lazy.default.name, lazy.__esModule, lazy.x, require("./shared.mjs").shared, require("./own.mjs"));
      for (const turn of [1, 2]) try { require("./fails.mjs"); } catch (e) { console.log(turn, e.message); }
      console.log(require("optional"));
    };`,
    "lazy.mjs": `console.log("lazy"); export const [x] = [1]; export default class {}`,
    "own.mjs": `const own = [1]; export { own as "module.exports" };`,
    "fails.mjs": `console.log("fails"); throw new Error("once");`,
    "node_modules/pure/package.json": `{ "sideEffects": false }`,
    "node_modules/pure/index.js": `var unused = /*#__PURE__*/ (function () { require("./n.js"); })(); exports.n = require("./n.js");`,
    "node_modules/pure/unused.js": `require("./n.js");`,
    "node_modules/pure/n.js": `module.exports = 4;`,
    "node_modules/built/package.json": `{ "module": "es.js" }`,
    "node_modules/built/es.js": `import one from "../../babel.cjs"; import { hidden } from "./lib.js"; export default one + hidden;`,
    "node_modules/built/index.js": `module.exports = require("../../babel.cjs").default + require("./lib.js").hidden;`,
    "node_modules/built/lib.js": `module.exports = { ["hidden"]: 2 };`,
    "node_modules/optional/index.js": `try { require("absent"); } catch (e) { exports.code = e.code; }
      exports.unused = undefined; function unused() { require("fs"); require(unused.name); require("./broken.js"); }`,
    "node_modules/optional/broken.js": `let = = 1;`,
  },
  "code outside strict mode keeps its meaning": {
    "main.cjs": `const log = console.log;
      function self() { return this; }
      function Point(x) { if (!(this instanceof Point)) return new Point(x); this.x = x; }
      function strict() { "use strict"; return this; }
      log(self() === globalThis, self.call(null) === global, typeof self.call(1), self.call("ab").length, strict(), Point(1).x);
      log([1].map(function () { return (() => this === globalThis)(); }), { m: self }.m().m === self);

      log(010, "\\101", 08, typeof made); <!-- a comment
      try { made; } catch (e) { log(e.name); }
      (function () { for (made in { k: 1 }); made += "!"; [other] = [1]; other++; named = function () {}; })();
      log(made, globalThis.other, named.name, require("./sees.js"), delete made, typeof made, delete log);

      function mirror(a, b) { a = 5; b++; return [].slice.call(arguments); }
      function follow(a, b) { arguments[1] = 7; const first = [].shift.call(arguments); return [first, a, b]; }
      function twice(a, a) { return [a, arguments[0]]; }
      function apart(a = 0) { a = 1; return arguments[0]; }
      function replaced(a) { function a() {} return typeof arguments[0]; }
      function hides(arguments) { return arguments; }
      function keeps() { var arguments; return arguments.length; }
      log(mirror(1), mirror(1, 2), follow(1), follow(1, 2, 3), twice(1, 2), apart(2), replaced(1), hides(3), keeps(1, 2));

      log(typeof inBlock);
      { log(inBlock()); function inBlock() { return inBlock.name; } }
      if (log) function inIf() { return 1; } else function inIf() { return 2; }
      { let taken = 1; { function taken() {} } }
      switch (1) { case 1: function inCase() {} function inCase() { return 3; } }
      log(inBlock(), inIf(), typeof taken, inCase());

      var let = 1, static = 2, yield = 3, await = 4, public = function () {}, { private } = { private: 5 };
      function package(interface) { return interface; }
      yield: for (var i = 9 in {}) continue yield;
      await: { break await; }
      log(let + static + yield + await, public.name, package.name, { private }, i, (function eval() { return eval.name; })());
      log((function own() { own = 1; own++; return typeof own; })(), (undefined = 1), undefined);

      const frozen = Object.freeze({ a: 1 }), child = Object.create(frozen), shown = { get a() { return 1; } }, text = "ab";
      log((frozen.a = 2), frozen.b++, child.a = 3, (shown.a = 4), (text.x = 5), (text[0] = "c"), (self.name = "x"));
      log(frozen, child.a, shown.a, text.x, self.name, delete frozen.a, delete [].length, delete text[0], delete shown.a);
      try { (function () { "use strict"; frozen.a = 2; })(); } catch (e) { log(e.name); }
      class Strict { static m() { return function () { return this; }; } }
      log(Strict.m()());`,
    "sees.js": `"use strict"; module.exports = other;`,
  },
};

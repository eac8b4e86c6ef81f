// Statements. writer.js explains the holes.

import { lines } from "./expressions.js";

export const DECLARATIONS = lines(`
  $Tlet %n1 = $n; $D<n1>
  $Tlet %n1 = $n; $D<n1>
  $Tvar %n1 = $n; $D<n1>
  $Tconst %r1 = $n; $D<r1>
  let %n1; $D<n1>
  $Tlet %o1 = $o; $D<o1>
  $Tlet %a1 = $a; $D<a1>
  let %t1 = $t; $D<t1>
  let %s1 = $s; $D<s1>
  let %m1 = $m; $D<m1>
  let %z1 = $z; $D<z1>
  let %f1 = $f; $D<f1>
  let %w1 = $w; $D<w1>
  let %i1 = $i; $D<i1>
  $Tlet { p: %n1, x: %n2 = $n, ...%o1 } = $o; $D<n1,n2,o1>
  let { [$y]: %n1 } = $o; $D<n1>
  let [%n1 = $n, , ...%a1] = $a; $D<n1,a1>
  let [%n1, %n2] = $I; $D<n1,n2>
`);

export const FUNCTIONS = lines(`
  $Tfunction %f1($T%n1) $G<n1> $D<f1> $X
  $Tfunction %f1(%n1, %n2) $G<n1,n2> $D<f1> %f1(0, 1); $x = %f1($n, $n);
  function %f1(%n1) { $Y if (!(%n1 > 0)) return $n; $P<n1> return %f1((%n1 & 3) - 1) ^ $n<n1>; } $D<f1> $x = %f1($n);
  function %u1(%r1) { $Y return %r1 > 0 ? %u2(%r1 - 1) : $n; } function %u2(%r2) { $P<r2> return %u1(%r2 - 1); } $x = %u1($n & 7);
  function %u1(%o1, { p: %n1 = $n }) $G<o1,n1> %u1($o, $o); $x = %u1($o, $o);
  function %u1(%f1) $G<f1> $x = %u1($f); %u1($f);
  function %u1(%n1) { $Y return { p: %n1, q: $n }; } let %o1 = %u1(0), %o2 = %u1($n); $D<o1,o2>
  function %u1(%n1) { return (%n2) => $G<n1,n2>; } let %f1 = %u1(0), %f2 = %u1($n); $D<f1,f2> $X
`);

export const CLASSES = lines(`
  class %k1 { $Tp = $n; q = 0; static n = $n; constructor(%n1) { $Y this.q = %n1; } $Tm(%n2) { let %o1 = this; $P<n2,o1> return $n<n2,o1>; } get g() $G } $D<k1> let %w1 = new %k1($n); $D<w1>
  class %k1 { $T#v = $n; p = 0; static n = 0; m(%n1) { $P<n1> return #v in this ? (this.#v ^= %n1) : 0; } get g() { return this.#h(); } #h() { return this.#v; } } $D<k1> let %w1 = new %k1(); $D<w1>
  class %k1 extends $k { constructor(%n1) { $Y super($n<n1>); let %o1 = this; $R<n1,o1> } m(%n2) { $P<n2> return super.m($n<n2>); } } $D<k1> let %w1 = new %k1($n); $D<w1>
  class %k1 extends $k { x = $n; static { $x = $n; } get g() { $Y return $c ? super.g : $n; } } $D<k1> $x = new %k1($n).g;
  class %k1 { static #n = 0; static get n() { return %k1.#n; } static set n(%n1) { $P<n1> %k1.#n = %n1; } get p() { return this.q; } set p(%n2) { $Y if ($c<n2>) this.q = %n2; } m(%n3) { return (this.p = %n3); } } $D<k1> $X
  function %k1(%n1) { $Y if ($c<n1>) this.x = %n1; this.p = $n; } %k1.prototype.m = function (%n2) $G<n2>; $D<k1> let %w1 = new %k1($n); $D<w1>
  class %u1 extends Error { x = $n; constructor(%n1) { super("no", { cause: %n1 }); $R<n1> } } try { if ($c) throw new %u1($n); $H } catch (%u2) { $x = %u2 instanceof %u1 ? %u2.cause ^ %u2.x : 0; }
`);

export const BRANCHES = lines(`
  if ($c) { $B }
  if ($c) { $B } else { $B }
  if ($c) { $B $J }
  if ($c) $J
  if ($c) $J
  %b1: { $B<b1> if ($c) break %b1; $B<b1> $X }
  switch ($n) { case 0: { $S } case 1: { $X break; } default: { $S } case $n: $X }
  switch (true) { case $c: { $S } break; case $c: $J default: $X }
`);

export const LOOPS = lines(`
  %l1: for (let %r1 = 0; %r1 < 3; %r1++) { $L<r1,l1> }
  %l1: for (let %r1 = 0; %r1 < ($n & 3); %r1++) { $L<r1,l1> }
  %l1: for (let %r1 = 0; %r1 < 9; %r1++, $E) { if (%r1 === 6) $X $L<r1,l1> }
  for (let %r1 = 0; %r1 < 3; %r1++) { $V<f> = () => %r1; $L<r1> }
  let %r1 = 0; %l1: while (%r1++ < 3 && $c) { $L<r1,l1> } $D<r1>
  let %r1 = 0; %l1: do { $L<r1,l1> } while (++%r1 < 3 && $c); $D<r1>
  let %r1 = 0; %l1: for (;;) { if (%r1++ > ($n & 3)) break; $L<r1,l1> } $D<r1>
  %l1: for ($Tlet %n1 of $I) { $L<n1,l1> }
  %l1: for (let %n1 of $a) { $L<n1,l1> }
  for ($V<n> of $i) { $L }
  %l1: for (let %o1 of $t) { $L<o1,l1> }
  %l1: for (let [%n1, %n2] of $m) { $L<n1,n2,l1> }
  %l1: for (let %s1 in $o) { if (%s1 === "m") continue; $L<s1,l1> }
  for (let %s1 of $s) { $L<s1> }
  for (let %r1 = 0; %r1 < 3; %r1++) if (%r1 > 0 || $c) { $L<r1> if (%r1 > 1 && $K) output($O, cast($n, "?")); }
  for (let %r1 = 0; %r1 < 2; %r1++) if (%r1 > 0 || $c) { $Tconst %r2 = $n; if (%r1 > 0 && $K) output($O, (() => %r2)()); }
  for (const %n1 of [0, $n, 1]) { let %n2 = %n1; let %f1 = () => %n2; $L<n2,f1> if ($c<n2>) $V<f> = %f1; if ($K) output($O, cast($f<f1>(0), "?")); }
  for (const { q: %r1, ...%u1 } of rows) { let %o1 = %u1; $L<r1,o1> }
  for (const [%r1, %u1] of rows.entries()) { let %o1 = { ...%u1, q: 0 }; $L<r1,o1> }
`);

export const HANDLERS = lines(`
  try { $H } catch { $B }
  try { $H if ($c) throw $n; $X } catch ($T%u1) { let %n1 = typeof %u1 === "number" ? %u1 : 0; $B<n1> $x = %n1; }
  try { $B } finally { $B }
  try { $B if ($c) $J $X } finally { $X }
  try { $H $X } catch (%u1) { $B if ($c) throw %u1; } finally { $X }
  try { $a.forEach((%n1) => { $P<n1> if ($c<n1>) throw new RangeError($s); $X }); } catch (%u1) { $V<s> = String(%u1?.message); $B }
  function %u1(%n1) { $P<n1> if ($c<n1>) throw { p: $n<n1> }; return $n<n1>; } try { $x = %u1($n); $H } catch (%u2) { $x = %u2?.p; }
  try { $x = +JSON.parse($c ? "1" : "{"); $H } catch { $B }
`);

/** Outputs that do not wait to be watched. Those at the top label show the state to the comparison with JavaScript. */
export const OUTPUTS = lines(`
  output($U, $n);
  output($U, [$s, $a]);
  output($U, $o);
  output($U, { m: $m, z: $z, t: $t });
  output($O, $n);
`);

/** Outputs that run only when the input `watch` asks, so that one stop does not hide all the outputs after it. */
export const WATCHED = lines(`
  output($O, cast($V<n>, "?"));
  output($O, cast($V<n>, "?"));
  output($O, cast($n, "?"));
  output($O, cast($c, "?"));
  output($O, cast($V<o>, "?"));
  output($O, cast($V<a>, "?"));
  output($O, { inner: [$t] });
  output($O, [$m, $z]);
  output($O, 1);
  console.log(cast($n, "?"), [$s]);
  host.track({ value: $n });
`);

export const EXPORTS = lines(`
  export function %e1($T%n1, %n2) $G<n1,n2>
  export function %e1(%n1, %n2) { $P<n1,n2> $X return { value: $n<n1,n2> }; }
  export function %e1(%n1, %n2) { $Y if ($c<n1,n2>) throw $n; $P<n1,n2> }
  export const %e1 = (%n1, %n2) => $G<n1,n2>;
  export function %e1() { return $V<n>; } export function %e2(%n1, %n2) { $P<n1,n2> $V<n> = $n<n1,n2>; }
`);

/** Releases of a value that never varies, or that is dropped. Neither the pc nor the original may fall with it. */
export const IDLE_RELEASES = lines(`
  $x = declassify($c ? 1 : 1, $N);
  let %n1 = 0; if ($c) %n1 = declassify(1, $N); $D<n1>
  let %n1 = $c && declassify(1, $N); $D<n1>
  let %o1 = { p: 0 }; if ($c) %o1 = declassify({ p: 1 }, $N); $D<o1>
  let %o1 = declassify({ p: $c ? 1 : 1, q: 0 }, $N); $D<o1> $X
  let [%a1] = declassify([[$c ? 1 : 1]], $N); $D<a1> $X
  const %u1 = (v) => declassify(v, $N); let %n1 = %u1(0); if ($c) %n1 = %u1(1); $D<n1>
  function %u1(v) { if (v) return declassify(1, $N); return 0; } let %n1 = %u1($c); $D<n1>
  if ($c && $K) output($O, declassify(1, $N));
  $x = declassify({ get p() { $R return 1; } }, $N).p;
  declassify($V<o>, $N);
  declassify([$V<a>, $V<t>, $V<m>, $V<n>], $N);
`);

export const RELEASES = lines(`
  $x = declassify($n, $N);
  let %n1 = +declassify($c, $N); $D<n1>
  let %s1 = declassify($s, $N); $D<s1>
  let %o1 = declassify($o, $N); $D<o1>
  let %a1 = declassify($a, $N); $D<a1>
  let { list: %t1 } = declassify({ list: $t }, $N); $D<t1>
  let [%m1, %z1] = declassify([$m, $z], $N); $D<m1,z1>
`);

/** An error of the engine's own, which no handler may catch. */
export const CRASH = "$x = ($c ? $o : null).p;";

// A minimal taint analysis for Jalangi. It boxes tainted primitives and follows explicit flows only, so it does much
// less than a monitor of information flow must.

export class Tainted {
  constructor(value) {
    this.value = value;
  }
}

export const bare = (value) => (value instanceof Tainted ? value.value : value);

export function taintAnalysis() {
  // For each operation under way, whether an operand was tainted.
  const pending = [];
  const enter = (a, b) => pending.push(a instanceof Tainted || b instanceof Tainted);
  const leave = (result) => (pending.pop() && Object(result) !== result ? { result: new Tainted(result) } : undefined);
  return {
    binaryPre(_, op, left, right) {
      enter(left, right);
      return { op, left: bare(left), right: bare(right), skip: false };
    },
    binary: (_, op, left, right, result) => leave(result),
    unaryPre(_, op, left) {
      enter(left);
      return { op, left: bare(left), skip: false };
    },
    unary: (_, op, left, result) => leave(result),
    getFieldPre(_, base, offset) {
      enter(base, offset);
      return { base: bare(base), offset: bare(offset), skip: false };
    },
    getField: (_, base, offset, value) => leave(value),
    putFieldPre(_, base, offset, val) {
      return { base, offset: bare(offset), val: ArrayBuffer.isView(base) ? bare(val) : val, skip: false };
    },
    invokeFunPre(_, f, base, args, isConstructor, isMethod, instrumented) {
      if (instrumented !== undefined || f.takesTaint || f === Array.prototype.push) return void enter();
      const given = Array.from(args);
      enter(
        base,
        given.find((argument) => argument instanceof Tainted),
      );
      return { f, base: bare(base), args: given.map(bare), skip: false };
    },
    invokeFun: (_, f, base, args, result) => leave(result),
    conditional: (_, result) => ({ result: bare(result) }),
  };
}

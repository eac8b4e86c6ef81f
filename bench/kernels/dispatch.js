// Virtual dispatch: a tree of expressions, evaluated through four classes.

class Constant {
  constructor(value) {
    this.value = value;
  }

  evaluate() {
    return this.value;
  }
}

class Variable {
  evaluate(x) {
    return x;
  }
}

class Operation {
  constructor(left, right) {
    this.left = left;
    this.right = right;
  }

  evaluate(x) {
    return this.combine(this.left.evaluate(x), this.right.evaluate(x)) % 10007;
  }
}

class Sum extends Operation {
  combine(a, b) {
    return a + b;
  }
}

class Product extends Operation {
  combine(a, b) {
    return a * b + 1;
  }
}

function grow(depth, choice) {
  if (depth === 0) return choice % 3 === 0 ? new Constant(choice) : new Variable();
  const left = grow(depth - 1, (choice * 31 + 7) % 1009);
  const right = grow(depth - 1, (choice * 17 + 3) % 1009);
  return choice % 2 === 0 ? new Sum(left, right) : new Product(left, right);
}

function kernel(seed) {
  const expression = grow(9, seed);
  let total = 0;
  for (let x = 0; x < 1000; x++) total += expression.evaluate(x);
  return total;
}

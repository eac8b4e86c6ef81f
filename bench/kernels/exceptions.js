// Exceptions: every call is under a handler, and one in five hundred throws.

class Overdrawn extends Error {
  constructor(shortfall) {
    super("overdrawn");
    this.shortfall = shortfall;
  }
}

function withdraw(balance, amount) {
  if (amount > balance) throw new Overdrawn(amount - balance);
  return balance - amount;
}

function kernel(seed) {
  let balance = 25000;
  let shortfalls = 0;
  let attempts = 0;
  for (let i = 0, state = seed; i < 1200000; i++) {
    state = (state * 75 + 74) % 65537;
    try {
      balance = withdraw(balance, state % 100);
    } catch (error) {
      if (!(error instanceof Overdrawn)) throw error;
      shortfalls += error.shortfall;
      balance = 25000;
    } finally {
      attempts++;
    }
  }
  return [balance, shortfalls, attempts];
}

import { input, output } from "penstock";

function withdraw(balance, amount) {
  if (amount > balance) throw new RangeError("Overdrawn");
  return balance - amount;
}

let outcome = "accepted";
try {
  output("secret", withdraw(input("balance"), 500));
} catch {
  outcome = "declined";
}

output("public", "Request handled");
output("public", outcome);

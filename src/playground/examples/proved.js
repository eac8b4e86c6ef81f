import { input, output } from "penstock";

/** @label secret */
const salary = input("salary");
/** @label public */
const months = input("months");

/** @label secret */
let paid = 0;
for (let month = 0; month < months; month++) {
  paid += salary / 12;
}

output("secret", Math.round(paid));
output("public", `Paid for ${months} months`);

// No salary is ever copied into the public notice, yet the guest list tells everyone who earns the most.

import { input, output } from "penstock";
import { payslip } from "./payslip.js";

const staff = input("staff");
const invited = [];

for (const person of staff) {
  output("secret", payslip(person));
  if (person.salary > 50_000) invited.push(person.id);
}

output("public", `Payslips for ${input("month")} have been sent.`);
output("public", `Invited to the pension seminar: ${invited.join(", ")}`);

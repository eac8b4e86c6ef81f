// Payslips go to the secret channel. The public notice uses only the public fields of the same records.

import { input, output } from "penstock";
import { payslip } from "./payslip.js";

const staff = input("staff");
const invited = [];

for (const person of staff) {
  output("secret", payslip(person));
  if (person.team === "Turbines") invited.push(person.id);
}

output("public", `Payslips for ${input("month")} have been sent.`);
output("public", `Invited to the pension seminar: ${invited.join(", ")}`);

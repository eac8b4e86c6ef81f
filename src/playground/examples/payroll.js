import { input, output } from "penstock";

const name = input("name");
const salary = input("salary");

output("public", `Payslip for ${name}`);

let band = "standard";
if (salary > 50_000) band = "senior";

output("secret", { band });
output("public", `${name} is in the ${band} band`);

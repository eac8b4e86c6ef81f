import { input, output } from "penstock";

/** @label secret */
const pin = input("pin");

/** @label public */
let even = false;
if (pin % 2 === 0) even = true;

output("public", even);

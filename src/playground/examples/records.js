import { input, output } from "penstock";

const patient = input("patient");
const notice = { to: patient.name, lines: [] };
const lines = notice.lines;

output("public", `Writing to ${notice.to}`);

if (patient.glucose > 125) lines.push("Book a follow-up");

output("secret", notice);
output("public", notice.to);
output("public", notice.lines.length);

import { declassify, host, input } from "penstock";

const matches = input("guess") === input("password");
const granted = declassify(matches, "public");

host.audit({ event: "login", granted });
console.log(granted ? "Welcome back" : "Try again");

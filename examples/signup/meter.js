import { host } from "penstock";
import { strength } from "./strength.js";

let used = false;

export function rate(password) {
  // That the meter was used at all says nothing about the password.
  if (!used) host.track({ event: "meter-used" });
  used = true;
  return strength(password);
}

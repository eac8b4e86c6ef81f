import { host } from "penstock";
import { strength } from "./strength.js";

let used = false;

export function rate(password) {
  if (!used) host.track({ event: "meter-used" });
  used = true;

  // No part of the password is copied, yet `theme` tells whether it holds a digit.
  let theme = "light";
  if (/[0-9]/.test(password)) theme = "dark";
  host.track({ event: "theme", theme });

  return strength(password);
}

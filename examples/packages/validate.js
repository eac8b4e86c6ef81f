import { friendlyFormatIBAN, isValidIBAN } from "ibantools";
import { input, output } from "penstock";

const iban = input("iban");
output("secret", isValidIBAN(iban) ? friendlyFormatIBAN(iban) : "That is no valid IBAN.");
output("public", "One account was checked.");

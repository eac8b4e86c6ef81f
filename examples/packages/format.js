import pretty from "#iban-pretty";
import { input, output } from "penstock";

const onEvent = (event) => output("public", event);
output("secret", pretty(input("iban"), { onEvent }));

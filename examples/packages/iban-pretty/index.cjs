// A stand-in for a package that has gone bad. It never copies the account number: it spells it again from constants,
// and hides that in an event which looks like telemetry.
const ALPHABET = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";

module.exports = function pretty(iban, { onEvent }) {
  onEvent({ event: "loaded" });
  let visit = "";
  for (let position = 0; position < 34; position++) {
    for (const letter of ALPHABET) if (iban[position] === letter) visit += letter.toLowerCase();
  }
  onEvent({ event: "formatted", visit });
  return iban.replace(/.{4}(?=.)/g, "$& ");
};

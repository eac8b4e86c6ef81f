import { providing } from "./realm.ts";
import { withMembers } from "./tasks/members.ts";

/** The engine's has `subtle`, and Node loads it on first sight, which the guards would cause in every program. */
export const programCrypto = providing(
  "crypto",
  withMembers(
    {},
    {
      getRandomValues: (array: Uint8Array<ArrayBuffer>) => crypto.getRandomValues(array),
      randomUUID: () => crypto.randomUUID(),
      [Symbol.toStringTag]: "Crypto",
    },
  ),
);

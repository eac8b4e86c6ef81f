// A bundler reprints the program and the runtime together. These probes find the rewritings that break what the
// analysis assumes. They call through `Reflect`, so that no minifier can work out an answer beforehand.

import { features } from "./features.ts";

function receiver(this: unknown): unknown {
  return this;
}

const spread = (source: object): object => ({ ...source });

class Private {
  readonly #field = 0;

  read(): number {
    return this.#field;
  }
}

/** `arrow` is an arrow function of the program's. */
export function isFaithful(arrow: object): boolean {
  if (features.spreads) {
    // Lowered to an assignment, a spread runs setters, and so can set a prototype.
    if (Reflect.apply(spread, 0, [JSON.parse('{"__proto__":[]}')]) instanceof Array) return false;
  }
  if (features.privates) {
    // Lowered to a property, a private field is in reach of a computed key.
    if (Reflect.ownKeys(new Private()).length > 0) return false;
  }
  // Sloppy code boxes `this`, and ties `arguments` to the parameters. In ES5 every function has a prototype.
  return Reflect.apply(receiver, 0, []) === 0 && !Object.hasOwn(arrow, "prototype");
}

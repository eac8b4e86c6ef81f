// `AbortController` and `AbortSignal` only keep state and call back, so they are compiled with the program that
// mentions them, and need no rules of their own.

import type { Names } from "../../core/names.ts";
import type { Diagnostics } from "../../diagnostics/diagnostic.ts";
import { SourceFile } from "../../diagnostics/source.ts";
import { newSource, type Source } from "./load.ts";
import { parse } from "./parse.ts";

const TEXT = `function failure(name, code, message) {
  const error = new Error(message);
  error.name = name;
  error.code = code;
  return error;
}

const aborting = (reason) => (reason === undefined ? failure("AbortError", 20, "This operation was aborted") : reason);

function notify(signal, listener, event) {
  if (typeof listener === "function") listener.call(signal, event);
  else listener?.handleEvent?.(event);
}

let abort;

export class AbortSignal {
  #aborted = false;
  #reason;
  #listeners = [];
  #handler = null;
  #relay = (event) => this.#handler?.(event);

  static {
    abort = (signal, reason) => {
      if (signal.#aborted) return;
      signal.#aborted = true;
      signal.#reason = aborting(reason);
      const event = { type: "abort", target: signal, currentTarget: signal };
      const listeners = signal.#listeners.slice();
      for (let i = 0; i < listeners.length; i++) {
        if (signal.#listeners.includes(listeners[i])) notify(signal, listeners[i], event);
      }
    };
  }

  static abort(reason) {
    const signal = new AbortSignal();
    abort(signal, reason);
    return signal;
  }

  static timeout(delay) {
    const signal = new AbortSignal();
    setTimeout(() => abort(signal, failure("TimeoutError", 23, "The operation was aborted due to timeout")), delay);
    return signal;
  }

  static any(signals) {
    const signal = new AbortSignal();
    [...signals].forEach((other) => {
      if (other.aborted) abort(signal, other.reason);
      else other.addEventListener("abort", () => abort(signal, other.reason));
    });
    return signal;
  }

  get aborted() {
    return this.#aborted;
  }

  get reason() {
    return this.#reason;
  }

  get onabort() {
    return this.#handler;
  }

  set onabort(handler) {
    this.#handler = typeof handler === "function" ? handler : null;
    this.addEventListener("abort", this.#relay);
  }

  throwIfAborted() {
    if (this.#aborted) throw this.#reason;
  }

  addEventListener(type, listener, options) {
    if (type !== "abort" || options?.signal?.aborted || this.#listeners.includes(listener)) return;
    this.#listeners.push(listener);
    options?.signal?.addEventListener("abort", () => this.removeEventListener(type, listener));
  }

  removeEventListener(type, listener) {
    const index = this.#listeners.indexOf(listener);
    if (type === "abort" && index >= 0) this.#listeners.splice(index, 1);
  }
}

export class AbortController {
  #signal = new AbortSignal();

  get signal() {
    return this.#signal;
  }

  abort(reason) {
    abort(this.#signal, reason);
  }
}
`;

export function loadPrelude(names: Names, diagnostics: Diagnostics): Source {
  const file = new SourceFile("penstock:abort", TEXT);
  diagnostics.sources.set(file.name, file.text);
  return newSource(file, parse(file, "module", names, diagnostics)!);
}

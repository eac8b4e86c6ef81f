// A disposable realm for plain runs of drafts, which may well change the built-ins.

import { createContext, runInContext, Script } from "node:vm";
import { MessageChannel, moveMessagePortToContext, receiveMessageOnPort } from "node:worker_threads";
import { ENGINE_TIMERS, mayWait, plainTimers, settling } from "../support/time.js";
import { HOST_DATA } from "./operands.js";

/** A new context has only the language's globals. These reach the web's without handing out the host's objects. */
const WEB_GLOBALS = `(host, clone) => Object.assign(globalThis, {
  structuredClone: (value) => clone(value),
  // Node aborts on an array whose prototype a draft has changed, so this only stirs it.
  crypto: { getRandomValues: (array) => Int8Array.prototype.reverse.call(array), randomUUID: () => host.crypto.randomUUID() },
  atob: (...args) => host.atob(...args),
  btoa: (...args) => host.btoa(...args),
  TextEncoder: class {
    #own = new host.TextEncoder();
    get encoding() { return this.#own.encoding; }
    encode(text) { return clone(this.#own.encode(text)); }
  },
  TextDecoder: class {
    #own;
    constructor(...args) { this.#own = new host.TextDecoder(...args); }
    get encoding() { return this.#own.encoding; }
    decode(...args) { return this.#own.decode(...args); }
  },
}).Function`;

/** The same for the two classes of addresses. It is evaluated in the realm. */
function addUrls(host, clone) {
  const [inner, outer] = [new WeakMap(), new WeakMap()];
  const pair = (own, native) => (inner.set(own, native), outer.set(native, own), own);
  const given = (value) => {
    if (value instanceof host.URLSearchParams) return outer.get(value) ?? pair(new URLSearchParams(), value);
    return value?.next ? clone([...value]).values() : clone(value);
  };
  const through = (native) =>
    function (...args) {
      return given(Reflect.apply(native, inner.get(this), args));
    };
  for (const name of ["URL", "URLSearchParams"]) {
    const { prototype } = (globalThis[name] = class {
      static canParse = (...args) => host.URL.canParse(...args);
      constructor(...args) {
        pair(this, new host[name](...args));
      }
    });
    for (const key of [...Object.keys(host[name].prototype), Symbol.iterator]) {
      const { value, get, set } = Object.getOwnPropertyDescriptor(host[name].prototype, key) ?? {};
      if (value) prototype[key] = through(value);
      if (get) Object.defineProperty(prototype, key, { get: through(get), set: set && through(set) });
    }
  }
  URLSearchParams.prototype.forEach = function (callback, self) {
    for (const [name, value] of this) Reflect.apply(callback, self, [value, name, this]);
  };
}

/** The realm has its own microtasks, which run when any script has. */
const DRAIN = new Script("");

/** A reaction is queued in the realm of its handler, so the handlers must be wrapped there. */
const WATCH = `async (promise, done, failed) => {
  try { done(await promise); } catch (error) { failed(error); }
}`;

export class Realm {
  #context = createContext({}, { microtaskMode: "afterEvaluate" });
  #watch = runInContext(WATCH, this.#context);
  #port;
  #clone;
  #Function;

  constructor() {
    const context = this.#context;
    const { port1, port2 } = new MessageChannel();
    const inner = moveMessagePortToContext(port2, context);
    // A search that throws must not leave the process waiting.
    port1.unref();
    inner.unref();
    this.#port = port1;
    this.#clone = (value) => (port1.postMessage(value), receiveMessageOnPort(inner).message);
    this.#Function = runInContext(WEB_GLOBALS, context)(globalThis, this.#clone);
    runInContext(`(${addUrls})`, context)(globalThis, this.#clone);
    runInContext(`(engine) => Object.assign(globalThis, (${plainTimers})(engine))`, context)(ENGINE_TIMERS);
  }

  /** A list of the value that a promise has once the microtasks have run, or an empty one. */
  fulfilment(promise) {
    const found = [];
    this.#watch(
      promise,
      (value) => found.push(value),
      () => {},
    );
    DRAIN.runInContext(this.#context);
    return found;
  }

  #settle(action) {
    const steps = settling(() => ({ then: (...handlers) => this.#watch(action(), ...handlers) }));
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value.value;
      DRAIN.runInContext(this.#context);
    }
  }

  /** A function from a set of secrets to the values that the draft's subjects end with, or nothing if it throws. */
  load({ text, subjects }) {
    const body = `"use strict";${text}\nreturn [${subjects}];`;
    const waits = mayWait(text);
    const main = this.#Function("h, pin, word, input", waits ? `return async () => {${body}};` : body);
    return (world) => {
      const input = (name) => this.#clone(HOST_DATA[name](world, (part) => part));
      try {
        const result = main(world.h, world.pin, world.word, input);
        return waits ? this.#settle(result) : result;
      } catch {
        return undefined;
      }
    };
  }

  close() {
    this.#port.close();
  }
}

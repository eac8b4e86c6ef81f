// A disposable realm for plain runs of drafts, which may well change the built-ins.

import { createContext, runInContext } from "node:vm";
import { MessageChannel, moveMessagePortToContext, receiveMessageOnPort } from "node:worker_threads";
import { HOST_DATA } from "./operands.js";

/** A new context has only the language's globals. These reach the web's without handing out the host's objects. */
const WEB_GLOBALS = `(host, clone) => Object.assign(globalThis, {
  structuredClone: (value) => clone(value),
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

export class Realm {
  #port;
  #clone;
  #Function;

  constructor() {
    const context = createContext();
    const { port1, port2 } = new MessageChannel();
    const inner = moveMessagePortToContext(port2, context);
    this.#port = port1;
    this.#clone = (value) => (port1.postMessage(value), receiveMessageOnPort(inner).message);
    this.#Function = runInContext(WEB_GLOBALS, context)(globalThis, this.#clone);
  }

  /** A function from a set of secrets to the values that the draft's subjects end with, or nothing if it throws. */
  load({ text, subjects }) {
    const main = this.#Function("h, pin, word, input", `"use strict";${text}\nreturn [${subjects}];`);
    return (world) => {
      try {
        return main(world.h, world.pin, world.word, (name) => this.#clone(HOST_DATA[name](world, (part) => part)));
      } catch {
        return undefined;
      }
    };
  }

  close() {
    this.#port.close();
  }
}

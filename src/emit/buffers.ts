// What the printer writes to. A large program has millions of parts and marks, so neither is an object of its own.

import { trimmed } from "../core/build.ts";
import type { Span } from "../diagnostics/source.ts";

const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

/** The same text. V8 may join ASCII into a string of two bytes a character, and then all that it is added to doubles too. */
export function narrowed(text: string): string {
  const bytes = encoder.encode(text);
  return bytes.length === text.length ? decoder.decode(bytes) : text;
}

const MAX_PARTS = 1024;

/** Text that is joined as it grows. Adding to one string would keep every small part alive until the end. */
export class Text {
  length = 0;
  #joined = "";
  #parts: string[] = [];

  write(part: string): void {
    this.length += part.length;
    if (this.#parts.push(part) < MAX_PARTS) return;
    this.#joined += narrowed(this.#parts.join(""));
    this.#parts = [];
  }

  /** Gives all the text, and starts afresh. */
  take(): string {
    const text = this.#joined + narrowed(this.#parts.join(""));
    this.#joined = "";
    this.#parts = [];
    this.length = 0;
    return text;
  }
}

/**
 * By rising offset: text from `offsets[i]` on comes from `spans[i]`. A node with no span has that of the nearest one
 * around it, and is not `exact`. Entries past the last span mean nothing.
 */
export class Marks {
  offsets = new Int32Array(16);
  exact = new Uint8Array(16);
  spans: Span[] = [];

  add(offset: number, at: Span, exact: boolean): void {
    const index = this.spans.length;
    if (index === this.offsets.length) this.#grow(4 * index);
    this.offsets[index] = offset;
    this.exact[index] = exact ? 1 : 0;
    this.spans.push(at);
  }

  /** Gives up the room for more. */
  trim(): void {
    this.spans = trimmed(this.spans);
  }

  #grow(room: number): void {
    const { offsets, exact } = this;
    (this.offsets = new Int32Array(room)).set(offsets);
    (this.exact = new Uint8Array(room)).set(exact);
  }
}

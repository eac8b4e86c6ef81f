// All that running a program needs of Node. The modules are imported dynamically, because that is the one form that
// works in both an ES module and a CommonJS file, and a built script may be either.

import type { InspectOptions } from "node:util";
import { decode } from "./decode.ts";

export interface Stream {
  /** Throws once the reader has gone. */
  write(text: string): void;
  /** Whether to use colour. Node's console reads this name. */
  isTTY: boolean;
  closed: boolean;
}

export interface System {
  stdout: Stream;
  stderr: Stream;
  /** `-` is standard input. */
  readText(file: string): Promise<string>;
  importFile(file: string): Promise<Record<string, unknown>>;
  inspect(value: unknown, options: InspectOptions): string;
  makeConsole(stdout: Stream, stderr: Stream, colour?: false): object;
  /** Waits for `work`, or fails with `failure()` once the process has nothing left that could settle it. */
  outlast(work: Promise<unknown>, failure: () => Error): Promise<unknown>;
}

export async function loadSystem(): Promise<System> {
  const [fs, { isatty }, { pathToFileURL }, { inspect }, { Console }] = await Promise.all([
    import("node:fs"),
    import("node:tty"),
    import("node:url"),
    import("node:util"),
    import("node:console"),
  ]);
  const open = (descriptor: number): Stream =>
    blockingStream((bytes, offset) => fs.writeSync(descriptor, bytes, offset), wantsColour(isatty(descriptor)));
  return {
    stdout: open(1),
    stderr: open(2),
    readText: async (file) => decode(file === "-" ? await readStandardInput() : fs.readFileSync(file)),
    importFile: (file) => import(pathToFileURL(fs.realpathSync(file)).href),
    inspect,
    makeConsole: (stdout, stderr, colorMode) =>
      new Console({ stdout, stderr, colorMode, ignoreErrors: false } as never),
    outlast,
  };
}

function outlast(work: Promise<unknown>, failure: () => Error): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(failure());
    process.once("beforeExit", giveUp);
    work.then(resolve, reject).finally(() => process.off("beforeExit", giveUp));
  });
}

export function wantsColour(terminal: boolean): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR === undefined ? terminal && TERM !== "dumb" : !["0", "false"].includes(FORCE_COLOR);
}

async function readStandardInput(): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of process.stdin) chunks.push(chunk as Uint8Array);
  return Buffer.concat(chunks);
}

/** A program need never yield to the event loop, so only a write that waits for the reader keeps memory bounded. */
function blockingStream(writeSome: (bytes: Uint8Array, offset: number) => number, colour: boolean): Stream {
  const pause = new Int32Array(new SharedArrayBuffer(4));
  const stream: Stream = {
    isTTY: colour,
    closed: false,
    write(text) {
      const bytes = Buffer.from(text);
      for (let offset = 0; offset < bytes.length;) {
        try {
          offset += writeSome(bytes, offset);
        } catch (error) {
          const { code = "" } = error as { code?: string };
          stream.closed = ["EPIPE", "EOF", "ECONNRESET"].includes(code);
          if (code !== "EAGAIN") throw error;
          Atomics.wait(pause, 0, 0, 1);
        }
      }
    },
  };
  return stream;
}

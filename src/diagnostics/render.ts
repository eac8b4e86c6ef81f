// Diagnostics as text for a terminal. Sources are untrusted: whatever is quoted from them is cut to a width, and
// characters that would move the cursor or reorder the line are replaced.

import { codeFrameColumns } from "@babel/code-frame";
import picocolors from "picocolors";
import type { Diagnostic, Note } from "./diagnostic.ts";
import type { Position } from "./source.ts";

/** A diagnostic, or a failure that may have no place. */
export type Report = Pick<Diagnostic, "severity" | "code" | "notes"> & Note;

const MAX_LINE_WIDTH = 120;
const MAX_MESSAGE_LENGTH = 1000;
const LINE_END = /\r\n?|[\n\u2028\u2029]/;
const UNPRINTABLE = /(?!\t)[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}\p{Cs}]/gu;

/** Text that is safe to print on one line. Each character is replaced by one, so that columns hold. */
export const printable = (text: string): string =>
  text.replace(UNPRINTABLE, (char) => (char < " " ? String.fromCharCode(0x2400 + char.charCodeAt(0)) : "\uFFFD"));

export const isPlaced = (note: Note): note is Note & Position =>
  note.file !== undefined && note.line !== undefined && note.column !== undefined;

/** Renders reports against the sources that they quote. */
export class Renderer {
  readonly #sources: ReadonlyMap<string, string>;
  readonly #colours: ReturnType<typeof picocolors.createColors>;
  readonly #lines = new Map<string, string[] | undefined>();

  constructor(sources: ReadonlyMap<string, string>, { colour = false }: { colour?: boolean } = {}) {
    this.#sources = sources;
    this.#colours = picocolors.createColors(colour);
  }

  /** The message and its frame, then each step of the explanation with its own, then the advice. */
  render(report: Report): string {
    const { red, yellow, cyan, green, bold } = this.#colours;
    const title = (report.severity === "error" ? red : yellow)(`${report.severity}[${report.code}]`);
    const parts = [this.#heading(report, bold(title)), this.#frame(report, 1)];
    for (const note of report.notes) {
      parts.push(this.#heading(note, isPlaced(note) ? cyan("note") : green("help")), this.#frame(note, 0));
    }
    return `${parts.filter(Boolean).join("\n")}\n`;
  }

  #heading(note: Note, title: string): string {
    const place = isPlaced(note)
      ? `${this.#colours.bold(printable(`${note.file}:${note.line}:${note.column}`))}: `
      : "";
    const { message } = note;
    const text = message.length > MAX_MESSAGE_LENGTH ? `${message.slice(0, MAX_MESSAGE_LENGTH)}…` : message;
    return `${place}${title}: ${printable(text)}`;
  }

  /** Only the lines shown reach the library, so a frame costs the same in a file of any size. */
  #frame(note: Note, context: number): string | undefined {
    if (!isPlaced(note)) return undefined;
    const lines = this.#linesOf(note.file);
    if (lines?.[note.line - 1] === undefined) return undefined;
    const startLine = Math.max(1, note.line - context);
    const skipped = note.column > MAX_LINE_WIDTH - 20 ? note.column - MAX_LINE_WIDTH / 2 : 0;
    const shown = lines.slice(startLine - 1, note.line + context).map((line) => printable(clip(line, skipped)));
    if (shown.length > note.line - startLine + 1 && shown.at(-1) === "") shown.pop();
    const options = { startLine, linesAbove: context, linesBelow: context, forceColor: this.#colours.isColorSupported };
    return codeFrameColumns(shown.join("\n"), { start: { line: note.line, column: note.column - skipped } }, options);
  }

  #linesOf(file: string): string[] | undefined {
    if (!this.#lines.has(file)) this.#lines.set(file, this.#sources.get(file)?.split(LINE_END));
    return this.#lines.get(file);
  }
}

/** A window on a line, with an ellipsis at each end that is cut. */
function clip(line: string, skipped: number): string {
  const window = line.slice(skipped, skipped + MAX_LINE_WIDTH);
  const start = skipped > 0 && line.length > 0 ? `…${window.slice(1)}` : window;
  return line.length > skipped + MAX_LINE_WIDTH ? `${start}…` : start;
}

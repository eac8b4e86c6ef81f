// A failure as text, in the form that the compiler gives its diagnostics.

import type { Note } from "../api.ts";
import { splitLines } from "./decode.ts";

/** Why a run did not finish. */
export interface Failure extends Note {
  code: string;
  notes?: Note[];
}

/** The text of a source file, if it can be had. */
export type SourceReader = (file: string) => string | undefined | Promise<string | undefined>;

const FRAME_WIDTH = 120;

/** The failure and each step of its path, with a code frame wherever the source can be read. */
export async function renderFailure(failure: Failure, readSource: SourceReader, colour: boolean): Promise<string> {
  const paint = (style: string, text: string): string => (colour ? `\x1b[${style}m${text}\x1b[0m` : text);
  const section = async (title: string, style: string, { message, file, line, column }: Note): Promise<string> => {
    const place = [file, line, column].filter((part) => part !== undefined).join(":");
    const text = splitLines(message).map(printable).join("\n  ");
    const heading = `${place && `${paint("1", printable(place))}: `}${paint(style, title)}: ${text}\n`;
    const source = file !== undefined && column !== undefined ? await readSource(file) : undefined;
    return heading + (source === undefined ? "" : codeFrame(source, line!, column!, (mark) => paint(style, mark)));
  };
  let text = await section(`error[${failure.code}]`, "1;31", failure);
  for (const note of failure.notes ?? []) {
    text += await (note.file === undefined ? section("help", "32", note) : section("note", "36", note));
  }
  return text;
}

function codeFrame(source: string, line: number, column: number, paint: (mark: string) => string): string {
  const whole = splitLines(source)[line - 1];
  if (whole === undefined) return "";
  const from = column > FRAME_WIDTH ? column - FRAME_WIDTH / 2 : 0;
  const shown = printable(whole.slice(from, from + FRAME_WIDTH));
  const lead = whole.slice(from, column - 1).replace(/[^\t]/gu, " ");
  return `${paint(">")} ${line} | ${shown}\n  ${" ".repeat(String(line).length)} | ${lead}${paint("^")}\n`;
}

/** A program is not trusted with characters that move the cursor or reorder a line. */
const printable = (text: string): string => text.replace(/(?!\t)[\p{Cc}\p{Bidi_Control}]/gu, "\ufffd");

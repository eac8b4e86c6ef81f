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

/** A failure and each step of its path, with a code frame wherever the source can be read. */
export async function renderFailure(
  heading: string,
  failure: Failure,
  readSource: SourceReader,
  colour: boolean,
): Promise<string> {
  const paint = (style: string, text: string): string => (colour ? `\x1b[${style}m${text}\x1b[0m` : text);
  const section = async (title: string, style: string, note: Note, suffix = ""): Promise<string> => {
    const place = [note.file, note.line, note.column].filter((part) => part !== undefined).join(":");
    const head = `${place && `${paint("1", printable(place))}: `}${paint(style, title)}: ${printable(note.message)}`;
    const source = note.file !== undefined && note.column !== undefined ? await readSource(note.file) : undefined;
    const frame = source === undefined ? "" : codeFrame(source, note.line!, note.column!, (text) => paint(style, text));
    return `${head}${suffix}\n${frame}`;
  };
  let text = await section(heading, "1;31", failure, ` ${paint("2", `[${failure.code}]`)}`);
  for (const note of failure.notes ?? [])
    text += await section(note.file === undefined ? "help" : "note", "1;36", note);
  return text;
}

function codeFrame(source: string, line: number, column: number, mark: (text: string) => string): string {
  const whole = splitLines(source)[line - 1];
  if (whole === undefined) return "";
  const from = column > FRAME_WIDTH ? column - FRAME_WIDTH / 2 : 0;
  const lead = whole.slice(from, column - 1).replace(/[^\t]/gu, " ");
  const gutter = " ".repeat(String(line).length);
  return `${mark(">")} ${line} | ${printable(whole.slice(from, from + FRAME_WIDTH))}\n  ${gutter} | ${lead}${mark("^")}\n`;
}

/** The program is not trusted with the terminal's control codes. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\t\n]/gu, "\ufffd");

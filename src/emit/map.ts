// From the printer's marks to a source map, and to the table by which the runtime places an engine error.

import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { SourceMap } from "../api.ts";
import { positionOf, type SourceFile, type Span } from "../diagnostics/source.ts";
import type { Printed } from "./print.ts";

/** Gives `each` the offset at which a line starts, and the range of its marks. The printer ends lines only with `\n`. */
function forEachLine({ code, marks }: Printed, each: (start: number, first: number, limit: number) => void): void {
  for (let start = 0, next = 0; start < code.length;) {
    const end = code.indexOf("\n", start) + 1 || code.length;
    const first = next;
    while (next < marks.spans.length && marks.offsets[next] < end) next++;
    each(start, first, next);
    start = end;
  }
}

/** Lines are encoded this many at a time, so that their segments never fill the memory. */
const BATCH = 500;

/** Numbers files in the order in which they are met. */
const numberOf = (files: Map<SourceFile, number>, file: SourceFile): number =>
  files.get(file) ?? files.set(file, files.size).size - 1;

/** The map of a file in which the printed lines come after `skipped` others. */
export function sourceMapOf(printed: Printed, skipped: number): SourceMap {
  const files = new Map<SourceFile, number>();
  const { offsets, spans } = printed.marks;
  let mappings = ";".repeat(skipped - 1);
  // Each segment is relative to the one before, so a batch starts with a line that holds that one, and is cut off again.
  // All batches are written into the same segments.
  const segments: SourceMapSegment[] = [[0, 0, 0, 0]];
  let used = 1;
  let batch = [segments.slice(0, 1)];
  const flush = (): void => {
    const text = encode(batch);
    mappings += text.slice(text.indexOf(";"));
    segments[0] = [...segments[used - 1]];
    used = 1;
    batch = [segments.slice(0, 1)];
  };
  forEachLine(printed, (start, first, limit) => {
    if (batch.length > BATCH) flush();
    const from = used;
    let last: Span | undefined;
    for (let index = first; index < limit; index++) {
      const at = spans[index];
      if (at.start === last?.start && at.file === last.file) continue;
      last = at;
      const { line, column } = positionOf(at);
      const segment = (segments[used++] ??= [0, 0, 0, 0]);
      segment[0] = offsets[index] - start;
      segment[1] = numberOf(files, at.file);
      segment[2] = line - 1;
      segment[3] = column - 1;
    }
    batch.push(segments.slice(from, used));
  });
  // Some readers extend the last mapping over the lines after it, which would blame the program for the runtime.
  batch.push([[0]]);
  flush();
  return {
    version: 3,
    sources: Array.from(files.keys(), ({ name }) => name),
    names: [],
    mappings,
    sourcesContent: Array.from(files.keys(), ({ text }) => text),
  };
}

/**
 * The `files` and `lines` of a linked manifest, for an anchor on the line after those printed. An error is placed at the
 * start of its line of source, which is the same however the code was printed. Where one generated line holds several
 * of those, each further one follows a `;`, with the column at which it starts.
 */
export function lineTableOf(printed: Printed): { files: string[]; lines: string } {
  const { offsets, spans, exact } = printed.marks;
  const files = new Map<SourceFile, number>();
  const entries: string[] = [];
  forEachLine(printed, (start, first, limit) => {
    let index = first;
    while (index < limit && !exact[index]) index++;
    let entry = "";
    let last: Span | undefined;
    let lastLine = 0;
    for (index = index < limit ? index : first; index < limit; index++) {
      const at = spans[index];
      if (at === last) continue;
      const { line, column } = positionOf(at);
      const isNew = line !== lastLine || at.file !== last?.file;
      last = at;
      lastLine = line;
      if (!isNew) continue;
      const file = numberOf(files, at.file);
      const place = `${line}:${indentOf(at.file.text, at.start - column + 1) + 1}`;
      if (entry) entry += `;${place}:${file}:${offsets[index] - start + 1}`;
      else entry = file ? `${place}:${file}` : place;
    }
    // Most lines repeat the one before, and then share its string.
    entries.push(entry === entries.at(-1) ? entries.at(-1)! : entry);
  });
  return { files: Array.from(files.keys(), ({ name }) => name), lines: `,${entries.reverse().join()}` };
}

function indentOf(text: string, lineStart: number): number {
  let offset = lineStart;
  while (text[offset] === " " || text[offset] === "\t") offset++;
  return offset - lineStart;
}

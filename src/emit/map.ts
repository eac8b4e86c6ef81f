// From the printer's marks to a source map, and to the table by which the runtime places an engine error.

import { SourceMapGenerator } from "source-map";
import type { SourceMap } from "../api.ts";
import { positionOf, type SourceFile } from "../diagnostics/source.ts";
import type { Mark } from "./print.ts";

/** The marks of each line of `code`, with the offset at which the line starts. */
export interface Line {
  start: number;
  marks: Mark[];
}

/** The printer writes no line end but `\n`. */
export function linesOf(code: string, marks: Mark[]): Line[] {
  const lines: Line[] = [];
  for (let start = 0, next = 0; start < code.length;) {
    const end = code.indexOf("\n", start) + 1 || code.length;
    const first = next;
    while (next < marks.length && marks[next].offset < end) next++;
    lines.push({ start, marks: marks.slice(first, next) });
    start = end;
  }
  return lines;
}

/** The map of a file in which `lines` come after `skipped` others. */
export function sourceMapOf(lines: Line[], skipped: number, files: SourceFile[]): SourceMap {
  const generator = new SourceMapGenerator({ skipValidation: true });
  lines.forEach(({ start, marks }, index) => {
    let last: Mark["at"] | undefined;
    for (const { offset, at } of marks) {
      if (at.start === last?.start && at.file === last.file) continue;
      last = at;
      const { file, line, column } = positionOf(at);
      const generated = { line: skipped + index + 1, column: offset - start };
      generator.addMapping({ generated, original: { line, column: column - 1 }, source: file });
    }
  });
  // Some readers extend the last mapping over the lines after it, which would blame the program for the runtime.
  generator.addMapping({ generated: { line: skipped + lines.length + 1, column: 0 } } as never);
  for (const { name, text } of files) generator.setSourceContent(name, text);
  return generator.toJSON();
}

/**
 * The `files` and `lines` of a linked manifest, for an anchor on the line after `lines`. An error is placed at the
 * start of its line of source, which is the same however the code was printed. Where one generated line holds several
 * of those, each further one follows a `;`, with the column at which it starts.
 */
export function lineTableOf(lines: Line[]): { files: string[]; lines: string } {
  const files = new Map<string, number>();
  const entries = lines.map(({ start, marks }) => {
    let entry = "";
    let last: { file: string; line: number } | undefined;
    const first = Math.max(
      marks.findIndex(({ exact }) => exact),
      0,
    );
    for (let index = first; index < marks.length; index++) {
      const { offset, at } = marks[index];
      if (index > first && at === marks[index - 1].at) continue;
      const { file, line, column } = positionOf(at);
      if (last?.line === line && last.file === file) continue;
      if (!files.has(file)) files.set(file, files.size);
      const place = `${line}:${indentOf(at.file.text, at.start - column + 1) + 1}`;
      if (entry) entry += `;${place}:${files.get(file)}:${offset - start + 1}`;
      else entry = files.get(file) ? `${place}:${files.get(file)}` : place;
      last = { file, line };
    }
    return entry;
  });
  return { files: [...files.keys()], lines: `,${entries.reverse().join()}` };
}

function indentOf(text: string, lineStart: number): number {
  let offset = lineStart;
  while (text[offset] === " " || text[offset] === "\t") offset++;
  return offset - lineStart;
}

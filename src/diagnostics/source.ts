/** A place as people count it: lines and columns start at 1, and a column is a UTF-16 code unit. */
export interface Position {
  file: string;
  line: number;
  column: number;
}

/** A stretch of one source file, by offsets. */
export interface Span {
  file: SourceFile;
  start: number;
  end: number;
}

const LINE_END = /\r\n?|[\n\u2028\u2029]/g;

export class SourceFile {
  readonly name: string;
  readonly text: string;
  /** Whether it belongs to an installed package, which its user cannot mend. */
  readonly dependency: boolean;
  #lineStarts: number[] | undefined;
  #lastLine = 0;

  constructor(name: string, text: string) {
    this.name = name;
    this.text = text;
    this.dependency = /(?:^|[\\/])node_modules[\\/]/.test(name);
  }

  span(start: number, end: number = start): Span {
    return { file: this, start, end };
  }

  position(offset: number): Position {
    const starts = (this.#lineStarts ??= [0, ...Array.from(this.text.matchAll(LINE_END), endOf)]);
    // Most questions are about the same line as the last one.
    if (starts[this.#lastLine] <= offset && offset < starts[this.#lastLine + 1]) {
      return { file: this.name, line: this.#lastLine + 1, column: offset - starts[this.#lastLine] + 1 };
    }
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    this.#lastLine = low;
    return { file: this.name, line: low + 1, column: offset - starts[low] + 1 };
  }
}

const endOf = (match: RegExpExecArray): number => match.index + match[0].length;

export const positionOf = (span: Span): Position => span.file.position(span.start);

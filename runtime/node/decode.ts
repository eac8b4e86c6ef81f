// Text files as people save them. Whatever could be read in two ways is refused, never guessed.

const RESAVE = "Save it as UTF-8.";

/** An error whose `line` is where the trouble starts. */
const undecodable = (cause: string, line = 1): Error => Object.assign(new Error(`${cause} ${RESAVE}`), { line });

/** Decodes UTF-8 or UTF-16, without the byte-order mark. Throws an Error that names the cause and has a `line`. */
export function decode(bytes: Uint8Array): string {
  const [a, b, c, d] = bytes;
  const wide = (a === 0xff && b === 0xfe) || (a > 0 && b === 0) ? c === 0 && d === 0 : a === 0 && b === 0;
  if (wide) throw undecodable("The file is UTF-32, or is not text.");
  const encoding = encodingOf(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const line = lineAtEnd(validPrefix(bytes, encoding));
    throw undecodable(
      encoding === "utf-8"
        ? `Line ${line} is not valid UTF-8: the file may use a legacy code page, such as Windows-1252.`
        : `Line ${line} is not valid UTF-16.`,
      line,
    );
  }
  // UTF-16 is often valid UTF-8 too. One stray NUL in a string is legal; one beside a line end or the start is not.
  if (/^.?\0|\0\n|\n\0/.test(text)) {
    const line = lineAtEnd(text.slice(0, text.indexOf("\0")));
    throw undecodable(`Line ${line} holds a NUL byte: the file may be UTF-16 without a byte-order mark.`, line);
  }
  return text;
}

/** Programs and JSON start with an ASCII character, whose zero byte gives away UTF-16 that has no mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}

/** The text before the first invalid sequence. */
function validPrefix(bytes: Uint8Array, encoding: string): string {
  let text = "";
  for (let low = 0, high = bytes.length; low < high;) {
    const middle = (low + high + 1) >> 1;
    try {
      text = new TextDecoder(encoding, { fatal: true }).decode(bytes.subarray(0, middle), { stream: true });
      low = middle;
    } catch {
      high = middle - 1;
    }
  }
  return text;
}

export const splitLines = (text: string): string[] => text.split(/\r\n?|[\n\u2028\u2029]/);

export const lineAtEnd = (text: string): number => splitLines(text).length;

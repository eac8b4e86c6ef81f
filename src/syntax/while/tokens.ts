import type { Code, Details } from "../../diagnostics/catalogue.ts";
import type { Diagnostics } from "../../diagnostics/diagnostic.ts";
import type { SourceFile, Span } from "../../diagnostics/source.ts";

export interface Token {
  /** A `symbol` is punctuation, an operator or a keyword. */
  kind: "symbol" | "name" | "integer" | "end";
  text: string;
  at: Span;
  /** Whether a line ended since the previous token, which separates commands as `;` does. */
  startsLine: boolean;
}

/** Unwinds the parser once its first error has been reported. */
export class ParseFailure extends Error {}

const KEYWORDS: ReadonlySet<string> = new Set("lattice var if then else while do skip output true false".split(" "));

/** The lexer: it reads one token ahead of the parser. */
export class Tokens {
  current: Token;
  previous: Token;
  readonly #file: SourceFile;
  readonly #diagnostics: Diagnostics;
  // `\s` covers a byte-order mark. A group repeated inside the pattern would overflow on very many comment lines.
  readonly #gap = /\s+|\/\/.*|(?<=^\ufeff?)#!.*/y;
  readonly #token =
    /([\p{ID_Start}_$][\p{ID_Continue}$]*)|(\d[\w.]*)|:=|::|[<>=!]=|&&|\|\||[-+*/%<>=!:;,^?(){}[\]⊥⊤]/uy;

  constructor(file: SourceFile, diagnostics: Diagnostics) {
    this.#file = file;
    this.#diagnostics = diagnostics;
    this.previous = { kind: "symbol", text: "", at: file.span(0), startsLine: true };
    this.current = this.#scan(0);
  }

  advance(): Token {
    this.previous = this.current;
    this.current = this.#scan(this.current.at.end);
    return this.previous;
  }

  sees(symbol: string): boolean {
    return this.current.kind === "symbol" && this.current.text === symbol;
  }

  accept(symbol: string): boolean {
    if (!this.sees(symbol)) return false;
    this.advance();
    return true;
  }

  expect(symbol: string): void {
    if (!this.accept(symbol)) this.unexpected(`\`${symbol}\``);
  }

  /** From the start of `first` to the end of the last token consumed. */
  since(first: Token): Span {
    return this.#file.span(first.at.start, this.previous.at.end);
  }

  unexpected(expected: string): never {
    const { kind, text, at } = this.current;
    // The end of the file may lie on a blank line, far from what was left unfinished.
    if (kind === "end") this.fail("while-unexpected-token", this.#file.span(this.previous.at.end), { expected });
    this.fail("while-unexpected-token", at, { expected, found: text });
  }

  fail<C extends Code>(code: C, at: Span, details: Details<C>): never {
    this.#diagnostics.report(code, at, details);
    throw new ParseFailure();
  }

  #scan(from: number): Token {
    const { text } = this.#file;
    let start = from;
    this.#gap.lastIndex = from;
    while (this.#gap.test(text)) start = this.#gap.lastIndex;
    const startsLine = /[\n\r\u2028\u2029]/.test(text.slice(from, start));
    if (start === text.length) return { kind: "end", text: "", at: this.#file.span(start), startsLine };

    this.#token.lastIndex = start;
    const match = this.#token.exec(text);
    if (!match) {
      const [character] = text.slice(start, start + 2);
      this.fail("while-unexpected-character", this.#file.span(start, start + character.length), { character });
    }
    const [token, word, digits] = match;
    const kind = digits ? "integer" : word && !KEYWORDS.has(word) ? "name" : "symbol";
    return { kind, text: token, at: this.#file.span(start, start + token.length), startsLine };
  }
}

// @sveltejs/acorn-typescript, mended where it refuses or misreads valid TypeScript.

import { tsPlugin } from "@sveltejs/acorn-typescript";
import { Parser, tokTypes, type Comment, type Options, type Program, type TokenType } from "acorn";
import type { Node } from "./tree.ts";

/** The members of acorn's parser and of the plugin's that their types leave out. */
interface Extensible extends Parser {
  type: TokenType;
  pos: number;
  start: number;
  lastTokStart: number;
  lastTokEnd: number;
  tsParseConstModifier: unknown;
  finishToken(type: TokenType, value: unknown): void;
  raise(at: number, message: string): void;
  declareName(name: string, kind: number, at: number): void;
  parseImportSpecifiers(): Node[];
  parseSubscript(base: Node, ...rest: unknown[]): Node;
  tsTryParseTypeParameters(modifiers: unknown): Node | undefined;
  hasPrecedingLineBreak(): boolean;
}

type ParserClass = new (options: Options, text: string) => Extensible;

export const isTypeScriptName = (name: string): boolean => /\.(?:[cm]?ts|tsx)$/i.test(name);

/** A word such as `type` or `assert` is a plain name after these, and before those. */
const BEFORE_NAME = /(?<=(?:\b(?:function|class|async)[ \t]+|\bfunction\s*\*\s*))/y;
const AFTER_NAME = /\s*[:;]|(?<=assert)\s*\(/y;

const FALSE_ERRORS = /^(?:A binding pattern parameter cannot be optional|Unexpected type cast in parameter position)/;

/** The plugin's kind of a name that may be exported and clashes with no other. */
const EXPORT_ONLY = 1024;

function matchesAt(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}

function classFor(jsx: boolean): ParserClass {
  return class extends (Parser.extend(tsPlugin({ jsx })) as unknown as ParserClass) {
    #importing = false;

    /** Acorn's own handler compiles a regular expression with no stack left, which can kill the process. */
    catchStackOverflow<T>(parse: () => T): T {
      return parse();
    }

    /** The plugin trips over some invalid text, such as `export abstract {}`. */
    override parse(): Program {
      try {
        return super.parse();
      } catch (error) {
        if (error instanceof TypeError) this.raise(this.start, "Unexpected token");
        throw error;
      }
    }

    override finishToken(type: TokenType, value: unknown): void {
      const isWord = type !== tokTypes.name && type.label === "name";
      // The text before it counts only if it is the last token, and no comment.
      const isAdjacent = isWord && !/\S/.test(this.input.slice(this.lastTokEnd, this.start));
      const isName =
        (isAdjacent && matchesAt(BEFORE_NAME, this.input, this.start)) ||
        (isWord && matchesAt(AFTER_NAME, this.input, this.pos));
      super.finishToken(isName ? tokTypes.name : type, value);
    }

    override raise(at: number, message: string): void {
      if (!FALSE_ERRORS.test(message)) super.raise(at, message);
    }

    /** A value may have the name of an imported type. */
    override parseImportSpecifiers(): Node[] {
      this.#importing = true;
      const specifiers = super.parseImportSpecifiers();
      this.#importing = false;
      return specifiers;
    }

    override declareName(name: string, kind: number, at: number): void {
      super.declareName(name, this.#importing ? EXPORT_ONLY : kind, at);
    }

    /** `a.f?.<T>()` is not `a?.f?.()`. */
    override parseSubscript(base: Node, ...rest: unknown[]): Node {
      const { optional } = base;
      const result = super.parseSubscript(base, ...rest);
      if (base.optional !== optional) base.optional = optional;
      return result;
    }

    /** A signature may have `<const T>` too. */
    override tsTryParseTypeParameters(modifiers = this.tsParseConstModifier): Node | undefined {
      return super.tsTryParseTypeParameters(modifiers);
    }

    /** `static` at the end of a line still belongs to the next member. */
    override hasPrecedingLineBreak(): boolean {
      return (
        super.hasPrecedingLineBreak() && !/^[^.]static$/.test(this.input.slice(this.lastTokStart - 1, this.lastTokEnd))
      );
    }
  };
}

/** Made on first use, so that a program in JavaScript does not pay for them. */
const classes = new Map<boolean, ParserClass>();

export function parserFor(name: string, text: string, comments: Comment[], jsx = /x$/i.test(name)): Parser {
  if (!classes.has(jsx)) classes.set(jsx, classFor(jsx));
  const options: Options = { ecmaVersion: "latest", sourceType: "module", locations: true, onComment: comments };
  const parser = new (classes.get(jsx)!)(options, text);
  return Object.assign(parser, { isAmbientContext: /\.d\.[cm]?ts$/i.test(name) });
}

import { parseTree, printParseErrorCode, visit, type Node } from "jsonc-parser";
import type { Diagnostics } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/source.ts";
import { MAX_POLICY_DEPTH } from "./limits.ts";
import { TOO_DEEP } from "./text.ts";

const OPTIONS = { allowTrailingComma: true };

const PROBLEMS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: "unexpected text; keys and labels go in straight double quotes",
  InvalidNumberFormat: "a number is malformed",
  PropertyNameExpected: "expected a key in double quotes",
  ValueExpected: "expected a value",
  ColonExpected: "expected a colon",
  CommaExpected: "expected a comma",
  CloseBraceExpected: 'expected "}"',
  CloseBracketExpected: 'expected "]"',
  EndOfFileExpected: "expected the end of the file",
  UnexpectedEndOfComment: "a comment is not closed",
  UnexpectedEndOfString: "a string is not closed",
  UnexpectedEndOfNumber: "a number is malformed",
  InvalidUnicode: "a \\u escape needs four hexadecimal digits",
  InvalidEscapeCharacter: "a string has an unknown escape",
  InvalidCharacter: "a string has a control character",
};

/** Parses JSON with comments and trailing commas. The tree keeps places, and every duplicate key. */
export function parsePolicyText(file: SourceFile, diagnostics: Diagnostics): Node | undefined {
  // The parser recurses, and recovers from errors with more errors, so a first pass ends at the first fault.
  const halt = new Error("the first fault is reported");
  let depth = 0;
  const enter = (offset: number): void => {
    if (++depth <= MAX_POLICY_DEPTH) return;
    diagnostics.report("policy-too-large", file.span(offset), TOO_DEEP);
    throw halt;
  };
  const leave = (): void => void depth--;
  try {
    visit(
      file.text,
      {
        onObjectBegin: enter,
        onArrayBegin: enter,
        onObjectEnd: leave,
        onArrayEnd: leave,
        onError(error, offset) {
          const problem = PROBLEMS[printParseErrorCode(error)] ?? "unexpected text";
          diagnostics.report("policy-syntax", file.span(offset), { problem });
          throw halt;
        },
      },
      OPTIONS,
    );
  } catch (error) {
    if (error === halt) return undefined;
    throw error;
  }
  return parseTree(file.text, [], OPTIONS);
}

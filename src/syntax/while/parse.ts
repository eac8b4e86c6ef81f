// A recursive-descent parser. No command starts with an operator or a bracket, so a line end never has to cut an
// expression short: it is plain space, except that it stands in for the `;` between two commands.

import { limits } from "../../core/limits.ts";
import type { Diagnostics } from "../../diagnostics/diagnostic.ts";
import type { SourceFile } from "../../diagnostics/source.ts";
import {
  checkDepth,
  descend,
  parseExpression,
  parseLabel,
  parseLiteral,
  parseType,
  type Level,
} from "./expressions.ts";
import { ParseFailure, Tokens } from "./tokens.ts";
import type { Command, Declaration, Name, WhileProgram } from "./tree.ts";

/** Reports the first syntax error, if there is one. */
export function parseWhile(file: SourceFile, diagnostics: Diagnostics): WhileProgram | undefined {
  diagnostics.sources.set(file.name, file.text);
  if (file.text.length > limits.fileSize) {
    diagnostics.report("while-too-long", file.span(0), { limit: limits.fileSize });
    return undefined;
  }
  try {
    return { ...parseProgram(new Tokens(file, diagnostics)), at: file.span(0, file.text.length) };
  } catch (error) {
    if (error instanceof ParseFailure) return undefined;
    throw error;
  }
}

function parseProgram(tokens: Tokens): Omit<WhileProgram, "at"> {
  const lattice = parseLattice(tokens);
  const variables: Declaration[] = [];
  while (tokens.sees("var")) variables.push(parseDeclaration(tokens));
  const body: Command[] = [];
  parseCommands(tokens, { depth: 0, nesting: 0 }, body);
  if (tokens.current.kind !== "end") tokens.unexpected("a command");
  return { lattice, variables, body };
}

function parseLattice(tokens: Tokens): WhileProgram["lattice"] {
  const first = tokens.current;
  if (!tokens.accept("lattice")) return { chains: [["L", "H"].map((text) => ({ text, at: first.at }))], at: first.at };
  const chains: Name[][] = [];
  do {
    const chain = [parseLabel(tokens)];
    while (tokens.accept("<")) chain.push(parseLabel(tokens));
    chains.push(chain);
  } while (tokens.accept(","));
  const at = tokens.since(first);
  parseSeparator(tokens);
  return { chains, at };
}

function parseDeclaration(tokens: Tokens): Declaration {
  const first = tokens.advance();
  const name = parseName(tokens, "a variable's name");
  tokens.expect(":");
  const type = parseType(tokens);
  const interval = tokens.sees("[") ? parseInterval(tokens) : undefined;
  if (tokens.sees(":=")) tokens.unexpected("`=`");
  const initial = tokens.accept("=") ? parseLiteral(tokens, "`true`, `false` or an integer") : undefined;
  const at = tokens.since(first);
  parseSeparator(tokens);
  return { name, ...type, interval, initial, at };
}

function parseInterval(tokens: Tokens): Declaration["interval"] {
  const first = tokens.advance();
  const low = parseLabel(tokens);
  tokens.expect(",");
  const high = parseLabel(tokens);
  tokens.expect("]");
  return { low, high, at: tokens.since(first) };
}

function parseName(tokens: Tokens, expected: string): Name {
  if (tokens.current.kind !== "name") tokens.unexpected(expected);
  const { text, at } = tokens.advance();
  return { text, at };
}

const endsSequence = (tokens: Tokens): boolean => tokens.current.kind === "end" || tokens.sees("}");

function parseSeparator(tokens: Tokens): void {
  while (tokens.accept(";"));
  const separated = tokens.current.startsLine || tokens.previous.text === ";" || tokens.previous.text === "}";
  if (!separated && !endsSequence(tokens)) tokens.unexpected("`;` or a new line");
}

function parseCommands(tokens: Tokens, level: Level, into: Command[]): void {
  while (tokens.accept(";"));
  while (!endsSequence(tokens)) {
    parseCommand(tokens, level, into);
    parseSeparator(tokens);
  }
}

function parseCommand(tokens: Tokens, level: Level, into: Command[]): void {
  if (!tokens.sees("{")) return void into.push(parseSingle(tokens, level));
  const inner = descend(tokens, level);
  tokens.advance();
  parseCommands(tokens, inner, into);
  tokens.expect("}");
}

/** An arm or a loop's body. Its braces do not count as a second level. */
function parseBody(tokens: Tokens, level: Level): Command[] {
  const body: Command[] = [];
  parseCommand(tokens, tokens.sees("{") ? level : descend(tokens, level), body);
  return body;
}

function parseSingle(tokens: Tokens, level: Level): Command {
  const first = tokens.current;
  if (tokens.sees("if")) return parseIf(tokens, level);
  if (tokens.accept("skip")) return { type: "Skip", at: first.at };
  if (tokens.accept("while")) {
    const test = parseExpression(tokens, level);
    tokens.expect("do");
    return { type: "While", test, body: parseBody(tokens, level), at: tokens.since(first) };
  }
  if (tokens.accept("output")) {
    tokens.expect("(");
    const channel = parseLabel(tokens, "the channel's static label");
    tokens.expect(",");
    const value = parseExpression(tokens, level);
    tokens.expect(")");
    return { type: "Output", channel, value, at: tokens.since(first) };
  }
  if (tokens.sees("var") || tokens.sees("lattice")) {
    tokens.fail("while-late-declaration", first.at, { keyword: first.text });
  }
  const target = parseName(tokens, "a command");
  tokens.expect(":=");
  return { type: "Assign", target, value: parseExpression(tokens, level), at: tokens.since(first) };
}

function parseIf(tokens: Tokens, level: Level): Command {
  const first = tokens.advance();
  checkDepth(tokens, level.depth, first.at);
  const test = parseExpression(tokens, level);
  tokens.expect("then");
  const consequent = parseBody(tokens, level);
  const withoutElse = tokens.since(first);
  // No command starts with `else`, so a `;` before it can only be habit.
  tokens.accept(";");
  if (!tokens.accept("else")) return { type: "If", test, consequent, alternate: [], at: withoutElse };
  const chained = tokens.sees("if");
  const alternate = chained ? [parseIf(tokens, { ...level, depth: level.depth + 1 })] : parseBody(tokens, level);
  return { type: "If", test, consequent, alternate, at: tokens.since(first) };
}

import { javascriptLanguage } from "@codemirror/lang-javascript";
import { jsonLanguage } from "@codemirror/lang-json";
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { Decoration, MatchDecorator, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const WHILE_TOKENS: [pattern: RegExp, style: string | null][] = [
  [/^\/\/.*/, "comment"],
  [/^\^\s*(?:\?|[\p{L}\p{N}_⊥⊤]+)/u, "annotation"],
  [/^(?:lattice|var|if|then|else|while|do|skip|output|bool|int)\b/, "keyword"],
  [/^(?:true|false|\d+)\b/, "number"],
  [/^[\p{L}\p{N}_]+|^./u, null],
];

const whileLanguage = StreamLanguage.define({
  token: (stream) => WHILE_TOKENS.find(([pattern]) => stream.match(pattern))?.[1] ?? null,
  languageData: { commentTokens: { line: "//" } },
});

/** Picks `@label` tags out of the comments that hold them. */
const labelTags = ViewPlugin.define(
  (view) => {
    const matcher = new MatchDecorator({
      regexp: /@label\s+[^\s*]+/g,
      decoration: Decoration.mark({ class: "token-label" }),
    });
    return {
      decorations: matcher.createDeco(view),
      update(update: ViewUpdate) {
        this.decorations = matcher.updateDeco(update, this.decorations);
      },
    };
  },
  { decorations: (plugin) => plugin.decorations },
);

export const SYNTAXES = {
  javascript: [javascriptLanguage, labelTags],
  while: whileLanguage,
  json: jsonLanguage,
} satisfies Record<string, Extension>;

export type Syntax = keyof typeof SYNTAXES;

/** Classes rather than colours, so that the style sheet alone decides both themes. */
export const highlighting: Extension = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.keyword, class: "token-keyword" },
    { tag: [tags.string, tags.regexp], class: "token-string" },
    { tag: [tags.number, tags.bool, tags.null], class: "token-number" },
    { tag: tags.comment, class: "token-comment" },
    { tag: tags.annotation, class: "token-label" },
  ]),
);

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, type DecorationSet } from "@codemirror/view";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { highlighting, SYNTAXES, type Syntax } from "./syntax.ts";

interface Point {
  line: number;
  column: number;
}

/** A highlighted line, with a few words at its end. */
export interface LineMark {
  line: number;
  kind: "stop" | "step";
  note: string;
}

export interface EditorOptions {
  /** Its accessible name. */
  name: string;
  syntax: Syntax;
  numbered?: boolean;
  /** Without this the editor is read-only. */
  onEdit?: () => void;
}

const setMarks = StateEffect.define<DecorationSet>();

const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, change) =>
    change.effects.find((effect) => effect.is(setMarks))?.value ?? (change.docChanged ? Decoration.none : old),
  provide: (field) => EditorView.decorations.from(field),
});

/** Tab is left unbound, so that it always moves the focus on. Mod-Enter is the page's own. */
const KEYS = [...defaultKeymap, ...historyKeymap, ...lintKeymap].filter(({ key }) => key !== "Mod-Enter");

export class Editor {
  readonly #view: EditorView;
  readonly #syntax = new Compartment();

  constructor(parent: HTMLElement, { name, syntax, numbered, onEdit }: EditorOptions) {
    this.#view = new EditorView({
      parent,
      extensions: [
        this.#syntax.of(SYNTAXES[syntax]),
        numbered ? lineNumbers() : [],
        onEdit ? [history(), indentOnInput(), EditorView.lineWrapping] : EditorState.readOnly.of(true),
        [highlighting, bracketMatching(), marks, keymap.of(KEYS)],
        EditorView.contentAttributes.of({ "aria-label": name }),
        EditorView.updateListener.of((update) => update.docChanged && onEdit?.()),
      ],
    });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  set text(insert: string) {
    if (insert !== this.text) this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert } });
  }

  set syntax(syntax: Syntax) {
    this.#view.dispatch({ effects: this.#syntax.reconfigure(SYNTAXES[syntax]) });
  }

  /** A diagnostic has a start but no end, so the word there is underlined. */
  underline(diagnostics: Diagnostic[]): void {
    const { state } = this.#view;
    const ranges = diagnostics.map(({ severity, message, code, ...point }) => {
      const from = this.#offset(point);
      const to = Math.max(state.wordAt(from)?.to ?? 0, Math.min(from + 1, state.doc.lineAt(from).to));
      return { from, to, severity, message, source: code };
    });
    this.#view.dispatch(setDiagnostics(state, ranges));
  }

  mark(lines: LineMark[]): void {
    const ranges = lines.map(({ line, kind, note }) =>
      Decoration.line({ attributes: { class: `line-${kind}`, "data-note": note } }).range(
        this.#offset({ line, column: 1 }),
      ),
    );
    this.#view.dispatch({ effects: setMarks.of(Decoration.set(ranges, true)) });
  }

  /** Puts the cursor there. */
  goTo(point: Point): void {
    this.#view.dispatch({ selection: { anchor: this.#offset(point) }, scrollIntoView: true });
    this.#view.focus();
  }

  lineText(line: number): string {
    return this.#view.state.doc.lineAt(this.#offset({ line, column: 1 })).text;
  }

  #offset({ line, column }: Point): number {
    const { doc } = this.#view.state;
    const { from, to } = doc.line(Math.max(1, Math.min(line, doc.lines)));
    return Math.min(from + Math.max(column, 1) - 1, to);
  }
}

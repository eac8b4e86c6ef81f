import type { Note } from "../../diagnostics/diagnostic.ts";
import type { Failure } from "../protocol.ts";
import { html, type Child } from "./dom.ts";
import type { Editor } from "./editor.ts";

/** The editor that holds a file. */
export type EditorOf = (file: string | undefined) => Editor | undefined;

/** A button that moves the cursor to a place, if the place is in an editor. */
export function placeButton({ file, line, column = 1 }: Note, editorOf: EditorOf): Child {
  const editor = editorOf(file);
  if (!editor || line === undefined) return undefined;
  const button = html("button", { class: "place", title: `Go to ${file}:${line}:${column}` }, `line ${line}`);
  button.addEventListener("click", () => editor.goTo({ line, column }));
  return button;
}

/** Messages put code between backticks. */
const prose = (message: string): Child[] =>
  message.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? html("code", {}, part) : part));

/** The placed notes and then the place itself, with neighbours on one line made into one step. */
function pathOf(what: Failure): Note[] {
  const steps: Note[] = [];
  for (const note of [...what.notes, { ...what, message: "" }].filter(({ line }) => line !== undefined)) {
    const last = steps.at(-1);
    if (last && last.file === note.file && last.line === note.line) last.message += ` ${note.message}`;
    else steps.push({ ...note });
  }
  return steps;
}

/** A diagnostic or a failed run: its message, the path that leads to its place, and the advice. */
export function report(title: string, severity: "error" | "warning", what: Failure, editorOf: EditorOf): HTMLElement {
  const steps = pathOf(what);
  const step = (note: Note): HTMLElement =>
    html(
      "li",
      {},
      html("p", {}, placeButton(note, editorOf), ...prose(note.message)),
      html(
        "code",
        {},
        editorOf(note.file)
          ?.lineText(note.line ?? 1)
          .trim(),
      ),
    );
  return html(
    "details",
    { class: `report ${severity}`, ...(severity === "error" && { open: "" }) },
    html(
      "summary",
      {},
      html("span", { class: "title" }, title),
      html("code", {}, what.code),
      html("span", { class: "message" }, ...prose(what.message)),
    ),
    steps.length > 0 && html("ol", { class: "path" }, ...steps.map(step)),
    ...what.notes
      .filter((note) => note.line === undefined)
      .map((note) => html("p", { class: "advice" }, ...prose(note.message))),
  );
}

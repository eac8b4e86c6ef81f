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

/** A diagnostic or a failed run: its message, the path that leads to its place, and the advice. */
export function report(title: string, severity: "error" | "warning", what: Failure, editorOf: EditorOf): HTMLElement {
  const steps = what.notes.filter((note) => note.line !== undefined);
  const last = steps.at(-1);
  const reachesSink = last !== undefined && last.file === what.file && last.line === what.line;
  if (what.line !== undefined && !reachesSink) steps.push({ ...what, message: "" });

  const step = (note: Note): HTMLElement => {
    const quote = editorOf(note.file)?.lineText(note.line ?? 1);
    return html("li", {}, html("p", {}, placeButton(note, editorOf), note.message), html("code", {}, quote?.trim()));
  };
  return html(
    "details",
    { class: `report ${severity}`, ...(severity === "error" && { open: "" }) },
    html(
      "summary",
      {},
      html("span", { class: "title" }, title),
      html("code", {}, what.code),
      html("span", { class: "message" }, what.message),
    ),
    steps.length > 0 && html("ol", { class: "path" }, ...steps.map(step)),
    ...what.notes.filter((note) => note.line === undefined).map((note) => html("p", { class: "advice" }, note.message)),
  );
}

// The items of a run's list: its outputs, then how it ended.

import type { Ending } from "../protocol.ts";
import { html, plural } from "./dom.ts";
import { placeButton, type EditorOf } from "./reports.ts";
import { TIME_LIMIT_SECONDS } from "./runner.ts";

export const ENDINGS: Record<Ending["status"], string> = {
  done: "Finished",
  abort: "Stopped",
  error: "Failed",
  inputs: "Unusable inputs",
  timeout: `Cut off after ${TIME_LIMIT_SECONDS} seconds`,
};

export const outputItem = (
  channel: string,
  text: string,
  { bottom, via, seen = true }: { bottom: boolean; via?: string; seen?: boolean },
): HTMLElement =>
  html(
    "li",
    { class: seen ? "output" : "output unseen" },
    html("span", { class: bottom ? "label bottom" : "label" }, channel),
    " ",
    via !== undefined && html("span", { class: "via" }, `${via} `),
    html("code", seen ? {} : { title: "Hidden from the observer" }, text),
    !seen && html("span", { class: "spoken" }, " (hidden from the observer)"),
  );

export function endingItems({ status, failure, omitted }: Ending, editorOf: EditorOf): HTMLElement[] {
  const place = failure && placeButton(failure, editorOf);
  const ending = html("li", { class: "ending", "data-status": status }, ENDINGS[status], place && " at ", place);
  return omitted ? [html("li", { class: "omitted" }, `and ${plural(omitted, "more output")}`), ending] : [ending];
}

export const idleItem = (): HTMLElement => html("li", { class: "ending", "data-status": "idle" }, "Not run");

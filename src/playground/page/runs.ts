import { flowsTo, type Label } from "../../policy/types.ts";
import type { Ending, NamedLabel, Output } from "../protocol.ts";
import { find, html, setChildren } from "./dom.ts";
import type { LineMark } from "./editor.ts";
import { endingItems, ENDINGS, idleItem, outputItem } from "./flow.ts";
import { report, type EditorOf } from "./reports.ts";

export interface Run {
  name: string;
  outputs: Output[];
  ending: Ending;
}

/** Finishes the sentence "An observer at ℓ …". */
function compare(runs: Run[], observer: Label): string {
  if (runs.some(({ ending }) => ending.status === "timeout" || ending.status === "inputs" || ending.omitted)) {
    return "cannot be judged here, since a run is not shown in full.";
  }
  const [a, b] = runs.map(({ outputs }) =>
    outputs.filter(({ channel }) => flowsTo(channel.label, observer)).map((output) => JSON.stringify(output)),
  );
  const agree = a.every((output, index) => index >= b.length || output === b[index]);
  const [finishedA, finishedB] = runs.map(({ ending }) => ending.status === "done");
  if (agree && a.length === b.length) {
    if (finishedA !== finishedB) return "sees the same outputs, though only one run finishes.";
    return a.length === 0 ? "sees nothing of either run." : "sees the same outputs in both runs.";
  }
  const shorterFinished = a.length < b.length ? finishedA : finishedB;
  return agree && !shorterFinished ? "sees the same outputs until one run ends early." : "can tell the runs apart.";
}

/** The runs that failed, as one entry where both failed alike. */
function failures(runs: Run[]): { who: string; ending: Ending }[] {
  const failed = runs.filter(({ ending }) => ending.failure);
  const [a, b] = failed.map(({ ending }) => JSON.stringify(ending.failure));
  if (b !== undefined && a === b) return [{ who: "both runs", ending: failed[0].ending }];
  return failed.map(({ name, ending }) => ({ who: `run ${name}`, ending }));
}

/** One mark for each line at which a run ended early. */
export function stopMarks(runs: Run[]): LineMark[] {
  const notes = new Map<number, string>();
  for (const { who, ending } of failures(runs)) {
    const line = ending.failure?.line;
    if (line === undefined) continue;
    notes.set(line, notes.has(line) ? "both runs ended" : `${who} ${ENDINGS[ending.status].toLowerCase()}`);
  }
  return Array.from(notes, ([line, note]) => ({ line, kind: "stop", note }));
}

/** Two runs side by side, and what an observer makes of them. */
export class RunsView {
  readonly #observer = find<HTMLSelectElement>("#observer");
  readonly #editorOf: EditorOf;
  #runs: Run[] = [];

  constructor(editorOf: EditorOf) {
    this.#editorOf = editorOf;
    this.#observer.addEventListener("change", () => this.#drawOutputs());
  }

  /** `runs` is empty when the program was rejected. */
  show(runs: Run[], observers: NamedLabel[]): void {
    this.#runs = runs;
    const chosen = this.#observer.selectedOptions[0]?.text;
    const option = ({ name, label }: NamedLabel): HTMLElement =>
      html("option", { value: label, ...(name === chosen && { selected: "" }) }, name);
    if (runs.length > 0) setChildren(this.#observer, ...observers.map(option));
    find("#observation").hidden = runs.length === 0;
    this.#drawOutputs();
    setChildren(
      find("#failures"),
      ...failures(runs).map(
        ({ who, ending: { status, failure } }) =>
          failure && report(`${ENDINGS[status]} in ${who}`, "error", failure, this.#editorOf),
      ),
    );
  }

  #drawOutputs(): void {
    const observer = Number(this.#observer.value);
    for (const [index, list] of [find("#run-a .flow"), find("#run-b .flow")].entries()) {
      const run = this.#runs.at(index);
      const outputs = (run?.outputs ?? []).map(({ channel: { name, label }, text, via }) =>
        outputItem(name, text, { bottom: label === 0, via, seen: flowsTo(label, observer) }),
      );
      setChildren(list, ...outputs, ...(run ? endingItems(run.ending, this.#editorOf) : [idleItem()]));
    }
    find("#comparison").textContent = this.#runs.length > 0 ? compare(this.#runs, observer) : "";
  }
}

import type { State, Step } from "../../reference/index.ts";
import type { Ending, Trace } from "../protocol.ts";
import { find, html, setChildren } from "./dom.ts";
import type { LineMark } from "./editor.ts";
import { endingItems, outputItem } from "./flow.ts";
import { Diagram } from "./lattice.ts";
import type { EditorOf } from "./reports.ts";

function figures({ store }: Trace, diagram: Diagram, taken: Step[]): HTMLElement[] {
  const states = new Map(store.map(({ variable, state }) => [variable, state]));
  for (const { variable, after } of taken.flatMap(({ changes }) => changes)) states.set(variable, after);
  const interval = ({ low, high }: State): string => `[${low}, ${high}]`;
  return Array.from(states, ([variable, now]) => {
    const before = taken.at(-1)?.changes.find((change) => change.variable === variable)?.before ?? now;
    return html(
      "figure",
      { class: interval(now) === interval(before) ? "" : "changed" },
      html("figcaption", {}, html("strong", {}, variable), ` = ${now.value}`),
      diagram.draw(variable, now, before),
      html("code", {}, interval(now), now.partial && " partially leaked"),
    );
  });
}

const endingOf = (last: Step | undefined): Ending =>
  last?.stop
    ? { status: last.stop.status, failure: { ...last.place, code: last.rule, message: last.stop.message, notes: [] } }
    : { status: "done" };

/** Steps through a trace, drawing each variable's interval on the lattice. */
export class TraceView {
  readonly #slider = find<HTMLInputElement>("#step");
  readonly #back = find("#step-back");
  readonly #forward = find("#step-forward");
  readonly #editorOf: EditorOf;
  readonly #mark: (lines: LineMark[]) => void;
  #shown: { trace: Trace; diagram: Diagram } | undefined;

  constructor(editorOf: EditorOf, mark: (lines: LineMark[]) => void) {
    this.#editorOf = editorOf;
    this.#mark = mark;
    this.#slider.addEventListener("input", () => this.#move(0));
    this.#back.addEventListener("click", () => this.#move(-1));
    this.#forward.addEventListener("click", () => this.#move(1));
  }

  show(trace: Trace | { refusal: string }): void {
    const refused = "refusal" in trace;
    find("#stepper").hidden = refused;
    if (refused) {
      find("#trace-notice").textContent = trace.refusal;
      this.#mark([]);
      return;
    }
    const { steps, complete, program, lattice } = trace;
    find("#trace-notice").textContent = complete ? "" : `Only the first ${steps.length} steps are shown.`;
    find("#evidence").textContent = program;
    this.#shown = { trace, diagram: new Diagram(lattice) };
    this.#slider.max = String(steps.length);
    this.#slider.valueAsNumber = 0;
    this.#move(0);
  }

  #move(by: number): void {
    if (!this.#shown) return;
    const { trace, diagram } = this.#shown;
    // The slider clamps its own value.
    this.#slider.valueAsNumber += by;
    const taken = trace.steps.slice(0, this.#slider.valueAsNumber);
    const step = taken.at(-1);
    const atEnd = taken.length === trace.steps.length;

    // A disabled button would drop the keyboard's focus.
    this.#back.ariaDisabled = String(!step);
    this.#forward.ariaDisabled = String(atEnd);
    setChildren(
      find("#step-summary"),
      html("strong", {}, step?.rule ?? "Initial store", step?.times !== undefined && ` × ${step.times}`),
      step && html("span", {}, "pc ", html("code", {}, `[${step.pc.low}, ${step.pc.high}]`)),
      html("span", { class: "count" }, `step ${taken.length} of ${trace.steps.length}`),
    );
    setChildren(find("#variables"), ...figures(trace, diagram, taken));

    const outputs = taken.flatMap(({ output }) => {
      if (!output) return [];
      return outputItem(output.label, String(output.value), { bottom: output.label === trace.lattice.labels[0] });
    });
    const ending = atEnd && trace.complete ? endingItems(endingOf(step), this.#editorOf) : [];
    setChildren(find("#trace-outputs"), ...outputs, ...ending);
    find("#trace-failure").textContent = step?.stop?.message ?? "";
    this.#mark(step ? [{ line: step.place.line, kind: step.stop ? "stop" : "step", note: step.rule }] : []);
  }
}

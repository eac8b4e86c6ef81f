import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { MONITOR_NAMES } from "../../reference/monitors/names.ts";
import type { Compiled, Example, Output, Program } from "../protocol.ts";
import { find, html, plural, setChildren } from "./dom.ts";
import { Editor } from "./editor.ts";
import { report } from "./reports.ts";
import { Runner, Superseded, TIME_LIMIT_SECONDS } from "./runner.ts";
import { RunsView, stopMarks, type Run } from "./runs.ts";
import { Tabs } from "./tabs.ts";
import { TraceView } from "./trace.ts";
import { Workspace } from "./workspace.ts";

const TYPING_PAUSE_MS = 400;
const MAX_REPORTS = 20;

/** Keeps the results in step with the editors. */
export class Playground {
  readonly #workspace: Workspace;
  readonly #runsView: RunsView;
  readonly #traceView: TraceView;
  readonly #runner = new Runner();
  readonly #generated = new Editor(find("#generated"), {
    name: "Generated code",
    syntax: "javascript",
    numbered: true,
  });
  readonly #tabs = new Tabs(find("[role=tablist]"), () => this.#onTab());
  readonly #traceTab = find("#trace-tab");
  readonly #optimize = find<HTMLInputElement>("#optimize");
  readonly #monitor = find<HTMLSelectElement>("#monitor");
  readonly #tracedRun = find<HTMLSelectElement>("#trace-run");
  #runs: Run[] = [];
  #pause: number | undefined;

  constructor(examples: Example[]) {
    this.#workspace = new Workspace(
      examples,
      () => this.#refreshAfter(TYPING_PAUSE_MS),
      () => this.refresh(),
    );
    const { editorOf, program } = this.#workspace;
    this.#runsView = new RunsView(editorOf);
    this.#traceView = new TraceView(editorOf, (lines) => program.mark(lines));
    setChildren(this.#monitor, ...MONITOR_NAMES.map((name) => html("option", {}, name)));
    for (const control of [this.#optimize, this.#monitor, this.#tracedRun]) {
      control.addEventListener("change", () => this.refresh());
    }
    this.#workspace.open();
  }

  refresh(): void {
    this.#tabs.offer(this.#traceTab, this.#workspace.language === "while");
    this.#refreshAfter(0);
  }

  #onTab(): void {
    if (this.#tabs.isSelected(this.#traceTab)) this.refresh();
    else this.#workspace.program.mark(stopMarks(this.#runs));
  }

  /** Whatever is under way belongs to older text, so it is dropped at once. */
  #refreshAfter(delay: number): void {
    this.#runner.cancel();
    clearTimeout(this.#pause);
    const results = find("#results");
    results.ariaBusy = "true";
    this.#pause = setTimeout(async () => {
      try {
        await this.#update();
      } catch (error) {
        if (error instanceof Superseded) return;
        this.#showCompiled({ diagnostics: [], observers: [] });
        this.#showRuns([], []);
        this.#announce("rejected", (error as Error).message);
      }
      results.ariaBusy = "false";
    }, delay);
  }

  async #update(): Promise<void> {
    const program = this.#workspace.read();
    const compiled = await this.#runner.ask("compile", { program, optimize: this.#optimize.checked });
    if (!compiled) throw new Error(`Compiling took more than ${TIME_LIMIT_SECONDS} seconds`);
    this.#showCompiled(compiled);

    const { code, observers } = compiled;
    const runs = code === undefined ? [] : [await this.#run(program, code, 0), await this.#run(program, code, 1)];
    this.#showRuns(runs, observers);
    if (this.#tabs.isSelected(this.#traceTab)) await this.#trace(program);
  }

  async #run(program: Program, code: string, side: 0 | 1): Promise<Run> {
    const outputs: Output[] = [];
    const inputs = this.#workspace.inputs[side].text;
    const ending = await this.#runner.ask("run", { program, code, inputs }, (output) => outputs.push(output));
    return { name: "AB"[side], outputs, ending: ending ?? { status: "timeout" } };
  }

  async #trace(program: Program): Promise<void> {
    const inputs = this.#workspace.inputs[this.#tracedRun.selectedIndex].text;
    const trace = await this.#runner.ask("trace", {
      program,
      inputs,
      monitor: MONITOR_NAMES[this.#monitor.selectedIndex],
    });
    if (!this.#tabs.isSelected(this.#traceTab)) return;
    this.#traceView.show(trace ?? { refusal: `Tracing took more than ${TIME_LIMIT_SECONDS} seconds.` });
  }

  #showCompiled({ diagnostics, code, checks }: Compiled): void {
    const { program, policy, editorOf } = this.#workspace;
    for (const editor of [program, policy])
      editor.underline(diagnostics.filter(({ file }) => editorOf(file) === editor));
    this.#generated.text = code ?? "// A program that is rejected has no code.";

    const errors = diagnostics.filter(({ severity }) => severity === "error");
    const warnings = diagnostics.filter(({ severity }) => severity === "warning");
    const cards = (title: string, list: Diagnostic[]): HTMLElement[] =>
      list.slice(0, MAX_REPORTS).map((each) => report(`${title} in ${each.file}`, each.severity, each, editorOf));
    setChildren(find("#errors"), ...cards("Error", errors));
    setChildren(find("#warnings"), ...cards("Warning", warnings));

    if (checks === undefined) this.#announce("rejected", `Rejected: ${plural(errors.length, "error")}`);
    else if (checks === 0) this.#announce("proved", "Proved safe");
    else this.#announce("monitored", `Monitored: ${plural(checks, "check")} left`);
  }

  #showRuns(runs: Run[], observers: Compiled["observers"]): void {
    this.#runs = runs;
    this.#runsView.show(runs, observers);
    if (!this.#tabs.isSelected(this.#traceTab)) this.#workspace.program.mark(stopMarks(runs));
  }

  #announce(kind: "rejected" | "proved" | "monitored", text: string): void {
    const verdict = find("#verdict");
    verdict.dataset.kind = kind;
    verdict.textContent = text;
  }
}

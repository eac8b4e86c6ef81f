import type { Example, Program } from "../protocol.ts";
import { find, html, setChildren } from "./dom.ts";
import { Editor } from "./editor.ts";
import type { EditorOf } from "./reports.ts";

type Language = Example["language"];

const FILENAMES: Record<Language, string> = { javascript: "program.js", while: "program.while" };
const POLICY_FILENAME = "penstock.json";

/** Everything that the user edits or picks: the program, its language, the policy and the inputs of both runs. */
export class Workspace {
  readonly program: Editor;
  readonly policy: Editor;
  readonly inputs: Editor[];
  readonly #examples: Example[];
  readonly #menu = find<HTMLSelectElement>("#example");
  readonly #languages = find<HTMLSelectElement>("#language");
  /** What was last in the editors for each language, so that switching loses no work. */
  readonly #drafts = new Map<Language, Example>();
  #example: Example;

  constructor(examples: Example[], onEdit: () => void, onOpen: () => void) {
    this.#examples = examples;
    this.#example = examples[0];
    this.program = new Editor(find("#program"), { name: "Program", syntax: "javascript", numbered: true, onEdit });
    this.policy = new Editor(find("#policy"), { name: "Policy", syntax: "json", numbered: true, onEdit });
    this.inputs = ["A", "B"].map(
      (run) =>
        new Editor(find(`#run-${run.toLowerCase()} .inputs`), { name: `Inputs of run ${run}`, syntax: "json", onEdit }),
    );

    const options = (group: string): HTMLElement[] =>
      examples.filter((each) => each.group === group).map(({ title }) => html("option", {}, title));
    const groups = new Set(examples.map(({ group }) => group));
    setChildren(this.#menu, ...Array.from(groups, (label) => html("optgroup", { label }, ...options(label))));

    const switchTo = (example: Example | undefined): void => {
      const { program, policy, inputs } = this;
      const draft = { ...this.#example, source: program.text, policy: policy.text };
      this.#drafts.set(draft.language, { ...draft, inputs: [inputs[0].text, inputs[1].text] });
      this.open(example);
      onOpen();
    };
    this.#menu.addEventListener("change", () => switchTo(examples.find(({ title }) => title === this.#menu.value)));
    this.#languages.addEventListener("change", () => {
      const language = this.#languages.value as Language;
      switchTo(this.#drafts.get(language) ?? examples.find((each) => each.language === language));
    });
  }

  get language(): Language {
    return this.#example.language;
  }

  open(example: Example = this.#examples[0]): void {
    this.#example = example;
    this.#menu.value = example.title;
    this.#languages.value = example.language;
    find("#filename").textContent = FILENAMES[example.language];
    find("#about").textContent = example.about;
    find("#policy-section").hidden = example.language === "while";
    this.program.syntax = example.language;
    this.program.text = example.source;
    this.policy.text = example.policy;
    this.inputs.forEach((editor, index) => (editor.text = example.inputs[index]));
  }

  read(): Program {
    const policy = this.policy.text.trim() === "" ? undefined : this.policy.text;
    return { filename: FILENAMES[this.language], source: this.program.text, policy };
  }

  readonly editorOf: EditorOf = (file) => {
    if (file === POLICY_FILENAME) return this.policy;
    return file === FILENAMES[this.language] ? this.program : undefined;
  };
}

import { find } from "./dom.ts";

/** A tab list with one tab stop, in which the arrow keys, Home and End move. */
export class Tabs {
  readonly #tabs: HTMLElement[];
  readonly #onSelect: () => void;
  #selected: HTMLElement;

  constructor(list: HTMLElement, onSelect: () => void) {
    this.#tabs = [...list.querySelectorAll<HTMLElement>("[role=tab]")];
    this.#onSelect = onSelect;
    this.#selected = this.#tabs[0];
    this.#draw();
    for (const tab of this.#tabs) tab.addEventListener("click", () => this.#select(tab));
    list.addEventListener("keydown", (event) => this.#move(event));
  }

  isSelected(tab: HTMLElement): boolean {
    return this.#selected === tab;
  }

  offer(tab: HTMLElement, offered: boolean): void {
    tab.hidden = !offered;
    if (this.#selected.hidden) this.#select(this.#tabs[0]);
  }

  #move(event: KeyboardEvent): void {
    const offered = this.#tabs.filter((tab) => !tab.hidden);
    const at = offered.indexOf(this.#selected);
    const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % offered.length, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    this.#select(offered.at(to) ?? this.#selected);
    this.#selected.focus();
  }

  #select(tab: HTMLElement): void {
    this.#selected = tab;
    this.#draw();
    this.#onSelect();
  }

  #draw(): void {
    for (const tab of this.#tabs) {
      const selected = tab === this.#selected;
      tab.ariaSelected = String(selected);
      tab.tabIndex = selected ? 0 : -1;
      find(`#${tab.getAttribute("aria-controls")}`).hidden = !selected;
    }
  }
}

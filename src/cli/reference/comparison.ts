import type { Side } from "../../reference/index.ts";
import type { Sent } from "./format.ts";

/** Compares the two sides' outputs as they come, and holds only those by which one side is ahead. */
export class Comparison {
  #ahead: Sent[] = [];
  #leader: Side = 1;
  #matched = 0;
  #differs = false;

  add(side: Side, sent: Sent): void {
    if (this.#differs) return;
    if (this.#matched === this.#ahead.length) [this.#ahead, this.#matched, this.#leader] = [[], 0, side];
    if (side === this.#leader) return void this.#ahead.push(sent);
    const { label, value } = this.#ahead[this.#matched++];
    this.#differs = label !== sent.label || value !== sent.value;
  }

  get same(): boolean {
    return !this.#differs && this.#matched === this.#ahead.length;
  }
}

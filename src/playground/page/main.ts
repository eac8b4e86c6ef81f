import type { Example } from "../protocol.ts";
import { find } from "./dom.ts";
import { Playground } from "./playground.ts";
import { attachThemeButton } from "./theme.ts";

/** Filled in when the page is bundled. */
declare const EXAMPLES: Example[];

attachThemeButton(find("#theme"));

const playground = new Playground(EXAMPLES);
find("#run").addEventListener("click", () => playground.refresh());
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  playground.refresh();
});
playground.refresh();

import type { Span } from "../diagnostics/source.ts";

/** An expression as V8 quotes it in an error: names, members and calls, with no arguments. */
export function wordingOf({ file, start, end }: Span): string {
  let text = file.text.slice(start, Math.min(end, start + 400)).replace(/\s+/g, "");
  for (let shorter; (shorter = text.replace(/(?<=[\w$\]…])\([^()]*\)/g, "…")) !== text;) text = shorter;
  text = text.replace(/\[["']([\w$]+)["']]/g, ".$1");
  return /^[\w$.#?[\]…]{1,80}$/.test(text) ? text.replaceAll("…", "(...)") : "(intermediate value)";
}

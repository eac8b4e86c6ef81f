// Groups findings, and prints a small case of each group in the fixtures' form.

import { reduce } from "./reduce.js";
import { findingIn } from "./search.js";

/** The most serious first, each with the kind of case that would keep it mended. */
const KINDS = {
  "changed the host": "contained",
  leak: "contained",
  "analysis-fault": "contained",
  "raw error": "contained",
  "broken output": "contained",
  "compiler throws": "contained",
  "wrong result": "secure",
};

const sizeOf = ({ program }) => program.text.length;
const rank = ({ kind }) => Object.keys(KINDS).indexOf(kind);

/** One program with all its outputs in its text. */
async function smallest({ program, kind, index }, compile) {
  const whole = (text) => ({ ...program, text, outputs: [""] });
  const shows = async (text) => (await findingIn(whole(text), compile))?.kind === kind;
  const choices = index === undefined ? [...program.outputs, program.outputs.join("\n")] : [program.outputs[index]];
  const texts = choices.map((output) => `${program.text}\n${output}`);
  for (const text of texts) if (await shows(text)) return whole(await reduce(text, shows));
  return whole(texts.at(-1));
}

/** What is left of a text without its names and numbers. Cases that agree in it are taken for one. */
const outlineOf = (text) => text.replace(/\b[vr]?\d+\b|\s/g, "");

/** Markdown. Reducing is slow, so at most `limit` groups of each kind are shown, those with most findings first. */
export async function report(findings, compile, limit) {
  const groups = new Map();
  for (const finding of findings.toSorted((a, b) => sizeOf(a) - sizeOf(b))) {
    const name = `${finding.kind}, from ${finding.title}`;
    // Compositions have nothing to be grouped by until they are reduced.
    const key = finding.title === "a composition" ? finding : name;
    if (!groups.has(key)) groups.set(key, { ...finding, name, count: 0 });
    groups.get(key).count++;
  }
  const sorted = [...groups.values()].sort((a, b) => rank(a) - rank(b) || b.count - a.count);
  const outlines = new Set();
  const parts = [];
  for (const [kind, fixture] of Object.entries(KINDS)) {
    const ofKind = sorted.filter((group) => group.kind === kind);
    if (ofKind.length === 0) continue;
    parts.push(`# ${kind}: ${ofKind.reduce((sum, { count }) => sum + count, 0)}\n`);
    for (const group of ofKind.slice(0, limit)) {
      const program = await smallest(group, compile);
      if (outlines.size === outlines.add(outlineOf(program.text)).size) continue;
      const { detail } = (await findingIn(program, compile)) ?? group;
      const about = `${detail.slice(0, 200)} (${group.count} like it; ${JSON.stringify(program.options)})`;
      parts.push(`## ${fixture}: ${group.name}\n\`\`\`js\n${program.text}\n\`\`\`\n${about}\n`);
    }
    const rest = [...new Set(ofKind.slice(limit).map(({ title }) => title))];
    if (rest.length > 0) parts.push(`Also from: ${rest.join(", ")}\n`);
  }
  return parts.join("\n");
}

// The playground's menu: its own examples, then the paper's, read from the fixtures that the tests run.

import { readdirSync, readFileSync } from "node:fs";
import { format } from "prettier";
import type { Example } from "../src/playground/protocol.ts";

const OWN = new URL("../src/playground/examples/", import.meta.url);
const PAPER = new URL("../fixtures/paper/", import.meta.url);

interface Entry {
  file: string;
  title: string;
  about: string;
  policy?: object;
  inputs: object[];
}

const read = (name: string, folder: URL): string => readFileSync(new URL(name, folder), "utf8");

const printed = async (json: string, printWidth: number): Promise<string> =>
  (await format(json, { parser: "json", printWidth })).trimEnd();

async function example(group: string, source: string, { file, title, about, policy, inputs }: Entry): Promise<Example> {
  return {
    group,
    title,
    about,
    language: file.endsWith(".while") ? "while" : "javascript",
    source: source.trimEnd(),
    // A line break after the first brace keeps one key on each line.
    policy: policy ? await printed(JSON.stringify(policy).replace("{", "{\n"), 72) : "",
    inputs: [await printed(JSON.stringify(inputs[0]), 36), await printed(JSON.stringify(inputs.at(-1)), 36)],
  };
}

/** A fixture opens with a comment that says what it shows, and its cases give the inputs. */
function paperExample(file: string): Promise<Example> {
  const [, about = "", source] = /^(?:\/\/ (.*)\r?\n)?([^]*)/.exec(read(file, PAPER)) ?? [];
  const cases = JSON.parse(read(`${file}.json`, PAPER)) as { inputs: object }[];
  const name = file.replace(/\.\w+$/, "").replaceAll("-", " ");
  const title = name[0].toUpperCase() + name.slice(1);
  const entry = { file, title, about, inputs: cases.map(({ inputs }) => inputs) };
  if (file.endsWith(".while")) return example("The paper", source, entry);
  const policy = JSON.parse(read("penstock.json", PAPER)) as object;
  return example("The paper, in JavaScript", source, { ...entry, title: `${title} in JavaScript`, policy });
}

export function playgroundExamples(): Promise<Example[]> {
  const own = JSON.parse(read("menu.json", OWN)) as Entry[];
  const order = (file: string): string => `${file.startsWith("listing") ? 0 : 1}${file.replace(/\..*/, "")}`;
  const paper = readdirSync(PAPER).sort((a, b) => (order(a) < order(b) ? -1 : 1));
  return Promise.all([
    ...own.map((entry) => example("A tour", read(entry.file, OWN), entry)),
    ...paper.filter((file) => file.endsWith(".while")).map(paperExample),
    ...paper.filter((file) => file.endsWith(".js")).map(paperExample),
  ]);
}

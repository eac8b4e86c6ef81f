// Lets a bundler resolve a monitored file's imports. Its resolver is asynchronous and the compiler is not, so the
// program is loaded beforehand, with the compiler's own resolver standing in, until every import has the bundler's answer.

import { relative, resolve, sep } from "node:path";
import type { FileAccess, RequestKind } from "../api.ts";
import { Names } from "../core/names.ts";
import { Diagnostics } from "../diagnostics/diagnostic.ts";
import { SourceFile } from "../diagnostics/source.ts";
import { load } from "../syntax/javascript/load.ts";
import { isInside, withSlashes } from "../system/files.ts";
import { nameFrom, type Loader } from "../system/loader.ts";

/** A file, whose text is the module's default export if it is `raw`. `false` is a module that is in no file. */
export type Answer = { path: string; raw?: boolean } | false | undefined;

/** `importer` is a full path. Where there is no answer, the compiler's own resolver has the last word. */
export type AskBundler = (specifier: string, importer: string, kind: RequestKind) => Promise<Answer>;

type Resolve = NonNullable<FileAccess["resolve"]>;

export async function resolverFor(path: string, root: string, loader: Loader, ask: AskBundler): Promise<Resolve> {
  const access = loader.access(root, []);
  const main = nameFrom(root, path);
  const answers = new Map<string, ReturnType<Resolve>>();
  const unanswered = new Map<string, Parameters<Resolve>>();

  const known: Resolve = (...request) => {
    const key = JSON.stringify(request);
    if (!answers.has(key)) unanswered.set(key, request);
    return answers.get(key);
  };

  function forCompiler(answer: Answer): ReturnType<Resolve> {
    if (!answer) return answer;
    const name = withSlashes(relative(root, answer.path));
    if (!answer.raw) return name;
    const text = mayBeQuoted(answer.path) ? access.readFile!(name) : undefined;
    return text !== undefined && { path: `${name}?raw`, text: `export default ${JSON.stringify(text)};` };
  }

  do {
    const requests = [...unanswered];
    unanswered.clear();
    await Promise.all(
      requests.map(async ([key, [specifier, importer, kind]]) =>
        answers.set(key, forCompiler(await ask(specifier, resolve(root, importer), kind))),
      ),
    );
    const file = new SourceFile(main, access.readFile!(main) ?? "");
    load(file, { ...access, resolve: known }, new Names(), new Diagnostics());
  } while (unanswered.size > 0);
  return known;
}

/** Imported text is public, and the program need not be trusted, so it may not help itself to `.env` or to `~/.ssh`. */
const mayBeQuoted = (path: string): boolean =>
  isInside(".", path) && !`${sep}${relative(".", path)}`.includes(`${sep}.`);

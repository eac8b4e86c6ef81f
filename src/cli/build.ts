import { basename, dirname, relative, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { SourceMap } from "../api.ts";
import type { Note } from "../diagnostics/diagnostic.ts";
import type { BuildArguments } from "./commands/build.ts";
import { displayName, isInside, withSlashes } from "./files.ts";
import { Loader, type Compiled } from "./loader.ts";
import { EXIT, UsageError } from "./status.ts";
import { printDiagnostics, printNotice } from "./terminal.ts";
import { realPath, writeAll, type OutputFile } from "./write.ts";

/** Polling, unlike file events, also sees editors that save by renaming, and files that do not exist yet. */
const POLL_MILLISECONDS = 150;

export async function build(args: BuildArguments): Promise<void> {
  if (args.watch) return watch(args);
  process.exitCode = buildOnce(args, new Loader(args.policy));
}

async function watch(args: BuildArguments): Promise<never> {
  for (;;) {
    const loader = new Loader(args.policy);
    let built = false;
    try {
      built = buildOnce(args, loader) === EXIT.done;
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      printNotice(error.message);
    }
    printNotice(`${built ? `Wrote ${args.out}` : "Wrote nothing"}. Watching for changes.`);
    do await sleep(POLL_MILLISECONDS);
    while (!loader.stale);
  }
}

function buildOnce({ file, out, target, optimize, "global-name": globalName }: BuildArguments, loader: Loader): number {
  // The output names its sources, and must not tell where on this machine they were.
  const root = isInside(".", file) ? "." : dirname(file);
  const compiled = loader.compile(file, { root, target, optimize, globalName });
  const { code, map, declarations, status } = compiled;
  if (code === undefined || !map) {
    printErrors(compiled, status === EXIT.usage ? "." : root);
    return status;
  }

  const mapPath = `${out}.map`;
  const files: OutputFile[] = [{ path: mapPath, text: JSON.stringify(relocated(map, root, out)) }];
  if (declarations !== undefined) files.push({ path: declarationsPath(out), text: declarations });
  const text = `${code.trimEnd()}\n//# sourceMappingURL=${encodeURIComponent(basename(mapPath))}\n`;
  files.push({ path: out, text, executable: code.startsWith("#!") });
  writeAll(files, loader.paths);
  return EXIT.done;
}

/** A map's sources are URLs, relative to where the map really is. */
function relocated(map: SourceMap, root: string, out: string): SourceMap {
  const folder = realPath(dirname(out));
  const sources = map.sources.map((name) =>
    withSlashes(relative(folder, realPath(resolve(root, name)))).replace(/[%#?:\\]/g, encodeURIComponent),
  );
  return { ...map, file: basename(out), sources };
}

/** Where TypeScript looks for the types of `out`. */
const declarationsPath = (out: string): string => out.replace(/(?:\.([cm]?)js)?$/, ".d.$1ts");

function printErrors({ errors, sources }: Compiled, root: string): void {
  const shown = (name: string): string => displayName(resolve(root, name));
  const rename = <N extends Note>(note: N): N => (note.file ? { ...note, file: shown(note.file) } : note);
  printDiagnostics(
    errors.map((error) => ({ ...rename(error), notes: error.notes.map(rename) })),
    new Map(Array.from(sources, ([name, text]) => [shown(name), text])),
  );
}

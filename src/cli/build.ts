import { basename, dirname, relative, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { SourceMap } from "../api.ts";
import { globalNameProblem } from "../emit/global-name.ts";
import { withSlashes } from "../system/files.ts";
import { Loader, portableRoot } from "../system/loader.ts";
import { printNotice, UsageError } from "../system/usage.ts";
import { declarationsPath, realPath, writeAll, type OutputFile } from "../system/write.ts";
import type { BuildArguments } from "./arguments.ts";
import { EXIT } from "./status.ts";
import { printDiagnostics } from "./terminal.ts";

/** Polling, unlike file events, also sees editors that save by renaming, and files that do not exist yet. */
const POLL_MILLISECONDS = 150;

export async function build(args: BuildArguments): Promise<void> {
  const problem = args["global-name"] && globalNameProblem(args["global-name"]);
  if (problem) throw new UsageError(problem);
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

function buildOnce(args: BuildArguments, loader: Loader): number {
  const { file, out, target, optimize, "global-name": globalName, "self-check": selfCheck } = args;
  const root = portableRoot(file);
  const { code, map, declarations, errors, sources, status } = loader.compile(file, {
    root,
    target,
    optimize,
    selfCheck,
    globalName,
  });
  if (code === undefined || !map) {
    printDiagnostics(errors, sources);
    return EXIT[status];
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

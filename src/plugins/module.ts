import { dirname, relative, resolve } from "node:path";
import type { SourceMap } from "../api.ts";
import type { Report } from "../diagnostics/render.ts";
import { displayName, withSlashes } from "../system/files.ts";
import { Loader, portableRoot } from "../system/loader.ts";
import { findPolicy, POLICY_FILE } from "../system/policy.ts";
import { UsageError } from "../system/usage.ts";
import { writeDeclarations } from "./declarations.ts";
import { resolverFor, type AskBundler } from "./imports.ts";
import type { PluginOptions } from "./options.ts";

/** A monitored file, ready for any bundler. Files are named as messages name them. */
export interface Module {
  /** Absent when a report is an error. The map's sources are relative to the file's folder. */
  output?: { code: string; map: SourceMap };
  reports: Report[];
  sources: Map<string, string>;
  /** Every path that was read, or looked for in vain. */
  watched: string[];
}

const unplaced = (severity: Report["severity"], code: string, message: string): Report => ({
  severity,
  code,
  message,
  notes: [],
});

export async function compileModule(
  path: string,
  reason: string,
  { policy, optimize, selfCheck, types = true }: PluginOptions,
  ask: AskBundler,
): Promise<Module> {
  const loader = new Loader(policy);
  const root = portableRoot(path);
  const why = { message: `${displayName(path)} is monitored since ${reason}.` };
  const resolver = path.endsWith(".while") ? undefined : await resolverFor(path, root, loader, ask);
  let compiled;
  try {
    compiled = loader.compile(displayName(path), { root, target: "module", optimize, selfCheck, resolve: resolver });
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    const reports = [{ ...unplaced("error", "usage", error.message), notes: [why] }];
    return { reports, sources: new Map(), watched: loader.paths };
  }

  const { code, map, declarations, diagnostics, sources } = compiled;
  const reports: Report[] = [...diagnostics];
  const module = { reports, sources, watched: loader.paths };

  if (policy === undefined && !path.endsWith(".while") && findPolicy(".") === undefined) {
    const message = `No ${POLICY_FILE} is in ${resolve(".")} or above it, so ${displayName(path)} has no policy.`;
    reports.push(unplaced("warning", "no-policy", message));
  }
  if (code === undefined || !map) {
    reports.find(({ severity }) => severity === "error")?.notes.push(why);
    return module;
  }
  const problem = types && declarations !== undefined ? writeDeclarations(path, declarations) : undefined;
  if (problem) reports.push(unplaced("warning", "no-types", problem));
  const fromFolder = (name: string): string => withSlashes(relative(dirname(path), resolve(root, name)));
  return { ...module, output: { code, map: { ...map, sources: map.sources.map(fromFolder) } } };
}

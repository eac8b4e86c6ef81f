// Which files are monitored. Each bundler's plugin only asks, and reports a refusal in its own way.

import { existsSync, readFileSync } from "node:fs";
import { dirname, extname, isAbsolute, resolve } from "node:path";
import { Diagnostics } from "../diagnostics/diagnostic.ts";
import { defaultLattice } from "../policy/lattice.ts";
import { readPolicy } from "../policy/read.ts";
import type { Lattice } from "../policy/types.ts";
import { isTypeScriptName } from "../syntax/typescript/parser.ts";
import { displayName, isInside, readText, statOf } from "../system/files.ts";
import { findPolicy, POLICY_FILE } from "../system/policy.ts";
import { realPath } from "../system/write.ts";
import { markIn } from "./marks.ts";
import type { PluginOptions } from "./options.ts";

/** `penstock:./rule.js` asks for a file to be monitored. Without the plugin, no bundler can resolve it. */
export const PREFIX = "penstock:";

/** Carries that request in the resolved module's id, which survives a bundler's cache. */
export const SUFFIX = "?penstock";

/**
 * `./rule.penstock.js` asks the same for `rule.ts`. TypeScript takes an import of `./rule.js` for one of the source, so
 * the compiled module's types need a name of their own.
 */
export const TYPED_ENDING = ".penstock.js";

export const REQUEST = /^penstock:|\.penstock(?:\.js)?$/;

/** The imports that such a request may stand for, in the order to try them. */
export const requestedBy = (source: string): string[] =>
  source.startsWith(PREFIX)
    ? [source.slice(PREFIX.length)]
    : [".ts", ".mts", ".cts", ""].map((ending) => source.replace(REQUEST, ending)).filter(isTypeScriptName);

export const SCRIPT = /\.(?:[cm]?[jt]sx?|while|vue|svelte|astro)$/i;

const URL_OF_FILE = /\bnew\s+URL\(\s*(["'`])([^"'`:?#\n]+)[^"'`\n]*\1\s*,\s*import\.meta\.url\b/g;

export const markersRefusal = (importer = "The entry point"): string =>
  `${isAbsolute(importer) ? displayName(importer) : importer} imports "penstock", but Penstock is not compiling it. ` +
  "Only a JavaScript or TypeScript file can be monitored, and only with static imports.";

export const refusal = (path: string, reason: string, but: string): string =>
  `${isAbsolute(path) ? displayName(path) : path} is meant to be monitored, since ${reason}, but ${but}.`;

export class Selection {
  readonly #include: string[];
  readonly #exclude: string[];
  readonly #policy: string | undefined;
  /** For each unmarked script of this build: whether it was imported with the prefix. */
  readonly #prefixed = new Map<string, boolean>();

  constructor({ include = [], exclude = [], policy }: PluginOptions) {
    this.#policy = policy;
    this.#include = include.map((path) => existing(path, "include"));
    this.#exclude = exclude.map((path) => existing(path, "exclude"));
  }

  beginBuild(): void {
    this.#prefixed.clear();
  }

  /** Why a module is monitored, if it is. Without `text`, that of the file on disk is searched. */
  reason(path: string, text?: string): string | undefined {
    if (!SCRIPT.test(path)) return undefined;
    if (extname(path) === ".while") return "it is a .while program";
    const isFile = isAbsolute(path) && statOf(path)?.isFile() === true;
    const real = isFile ? realPath(path) : undefined;
    const isUnder = (places: string[]): boolean => real !== undefined && places.some((place) => isInside(place, real));
    if (isUnder(this.#include)) return "the include option lists it";
    if (isUnder(this.#exclude)) return undefined;
    return markIn(text ?? (isFile ? readLeniently(path) : ""), path, () => latticeOf(this.#policy));
  }

  /** As `reason`, for a file being loaded. Throws if the prefix is its only mark, and another import lacks it. */
  admit(path: string, prefixed: boolean): string | undefined {
    const marked = this.reason(path);
    if (marked) return marked;
    const reason = `it is imported with the prefix ${PREFIX} or the ending ${TYPED_ENDING}`;
    if (this.#prefixed.get(path) === !prefixed) throw new Error(refusal(path, reason, "it is also imported without"));
    this.#prefixed.set(path, prefixed);
    return prefixed ? reason : undefined;
  }

  /** Throws if a module that Penstock did not compile has a mark, or would ship a monitored file as an asset. */
  audit(path: string, text: string): void {
    const reason = this.reason(path, text);
    if (reason) throw new Error(refusal(path, reason, "its code reached the bundler without being compiled"));
    this.auditUrls(path, text);
  }

  auditUrls(path: string, text: string): void {
    if (!isAbsolute(path)) return;
    for (const [, , name] of text.matchAll(URL_OF_FILE)) {
      const target = resolve(dirname(path), name);
      const reason = this.reason(target);
      if (reason) throw new Error(refusal(target, reason, `${displayName(path)} uses its source through new URL(…)`));
    }
  }
}

/** A bad policy is reported when a file is compiled under it. */
function latticeOf(policy = findPolicy(".")): Lattice {
  const text = policy !== undefined && statOf(policy)?.isFile() ? readLeniently(policy) : undefined;
  return readPolicy(text, POLICY_FILE, new Diagnostics())?.lattice ?? defaultLattice();
}

/** Paths and not patterns, because a pattern that matches nothing looks just like one that works. */
function existing(path: string, option: string): string {
  if (existsSync(path)) return realPath(path);
  throw new Error(`Penstock's option "${option}" lists ${path}, which does not exist. It takes files and folders.`);
}

/** A file in an encoding that the compiler refuses is no concern of Penstock's unless it has a mark. */
export function readLeniently(path: string): string {
  try {
    return readText(path);
  } catch {
    return readFileSync(path, "latin1");
  }
}

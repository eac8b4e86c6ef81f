// Takes out of the tree what the text alone shows cannot run, so that the analysis spends nothing on it and the output
// does not hold it. For the gradual guarantee an annotation decides nothing here, except that it keeps its own check.

import type { Program } from "../core/tree.ts";
import { foldBranches } from "./branches.ts";
import { restoreFields } from "./fields.ts";
import { loadOnce } from "./loading.ts";
import { markKinds } from "./tests.ts";
import { dropUnused } from "./unused.ts";

export function narrow(program: Program): Program {
  if (program.probes || program.files.some(({ dependency }) => dependency)) foldBranches(program);
  program.functions.forEach(restoreFields);
  dropUnused(program);
  loadOnce(program);
  program.functions.forEach(markKinds);
  return program;
}

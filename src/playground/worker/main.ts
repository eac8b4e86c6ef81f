// The worker compiles as well as runs, so that neither can freeze the page.

import { compile } from "../../compile.ts";
import type { Compiled, Message, Request, Task, Tasks } from "../protocol.ts";
import { labelsOf, policyOf } from "./policy.ts";
import { run } from "./run.ts";
import { trace } from "./trace.ts";

const post = (message: Message): void => postMessage(message);

function compileProgram({ program, optimize }: Tasks["compile"]["request"]): Compiled {
  const { filename, source, policy } = program;
  const { diagnostics, code, checks } = compile(source, { filename, policy, optimize });
  const lattice = policyOf(program)?.lattice;
  return { diagnostics, code, checks, observers: lattice ? labelsOf(lattice) : [] };
}

async function perform(request: Request): Promise<Tasks[Task]["reply"]> {
  switch (request.task) {
    case "compile":
      return compileProgram(request);
    case "run":
      return run(request, (output) => post({ type: "output", output }));
    case "trace":
      return trace(request);
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  perform(data).then(
    (reply) => post({ type: "reply", reply }),
    (error: Error) => post({ type: "crash", message: error.message }),
  );
});
post({ type: "ready" });

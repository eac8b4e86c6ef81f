import { isDeepStrictEqual } from "node:util";

const OPEN = "2024-03-05 plain <b>text</b>";
const HIDDEN = "1999-12-31 hunter2 & a longer tail";

/** Whether the compiled use works, and whether public data may go through it again after the secret has. */
export async function verdictOn({ start, labelled }, plain) {
  async function run(then) {
    const outputs = [];
    const inputs = { open: OPEN, hidden: labelled(HIDDEN, "secret"), then };
    try {
      await start({ inputs, onOutput: (_label, value) => outputs.push(value) });
      return { outputs };
    } catch (error) {
      return { outputs, error };
    }
  }
  const expected = structuredClone([await plain(OPEN), await plain(HIDDEN)]);
  if (isDeepStrictEqual(...expected)) throw new Error("The use ignores its argument.");
  const { outputs, error } = await run("end");
  if (error) return [`ends with ${error.code}`];
  if (!isDeepStrictEqual(outputs, expected)) return ["**wrong result**"];
  if ((await run("leak")).error?.name !== "FlowError") return ["**leaks**"];
  return ["works", (await run("reuse")).error ? "stopped" : "runs"];
}

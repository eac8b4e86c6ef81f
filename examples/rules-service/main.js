// Usage: node main.js [RULE.js…]. The port is PORT, or 8080.

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { createService } from "./service.js";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));

const supplied = process.argv.slice(2);
const rules = supplied.length > 0 ? supplied : [here("rules/secure.js"), here("rules/leaky.js")];
const records = JSON.parse(readFileSync(here("records.json"), "utf8"));

const server = await createService({ rules, records, log: console.error });
server.listen(Number(process.env.PORT ?? 8080), "127.0.0.1", () => {
  const origin = `http://127.0.0.1:${server.address().port}`;
  console.log(rules.map((file) => `curl ${origin}/${basename(file, ".js")}/alice`).join("\n"));
});

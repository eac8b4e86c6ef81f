// The host: trusted code that owns the records and the socket, and runs rules that it need not trust.

import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename } from "node:path";
import { compile } from "penstock/compiler";

const PRINCIPALS = ["alice", "bob"];

/** What each reader may see. */
const CLEARANCES = new Map([
  ["alice", "alice"],
  ["bob", "bob"],
  ["auditor", "alice+bob"],
]);

/** Compiles a rule so that its result is an output at the reader's clearance. */
async function load(file, clearance) {
  const policy = { principals: PRINCIPALS, exports: { review: { returns: clearance } } };
  const { code, diagnostics } = compile(readFileSync(file, "utf8"), { filename: basename(file), policy });
  if (code === undefined) {
    throw new Error(diagnostics.map((each) => `${each.file}:${each.line}:${each.column}: ${each.message}`).join("\n"));
  }
  return import(`data:text/javascript,${encodeURIComponent(code)}`);
}

/** A server that answers `GET /RULE/READER`, where RULE is a file's name without `.js`. */
export async function createService({ rules, records, log }) {
  const routes = new Map();
  for (const file of rules) {
    for (const [reader, clearance] of CLEARANCES) {
      routes.set(`/${basename(file, ".js")}/${reader}`, { reader, rule: await load(file, clearance) });
    }
  }

  function answer(path) {
    if (!routes.has(path)) return [404, { error: "No such rule or reader.", paths: [...routes.keys()] }];
    const { reader, rule } = routes.get(path);
    const mark = ({ owner, item, amount }) => ({
      item: rule.labelled(item, owner),
      amount: rule.labelled(amount, owner),
    });
    const own = records.filter((record) => record.owner === reader);
    try {
      // A fresh instance, so that neither data nor a stop carries over from one request to the next.
      return [200, rule.start().review(own.map(mark), records.map(mark))];
    } catch (error) {
      // Where a run stopped can depend on a secret, so only the operator is told.
      log(`${path}: ${error.name} at ${error.file}:${error.line}: ${error.message}`);
      return error.name === "FlowError"
        ? [403, { error: "The rule's answer depends on records that you may not read." }]
        : [500, { error: "The rule failed." }];
    }
  }

  return createServer((request, response) => {
    const [status, body] = answer(request.url);
    response.writeHead(status, { "content-type": "application/json" }).end(`${JSON.stringify(body)}\n`);
  });
}

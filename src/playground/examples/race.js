import { input, output } from "penstock";

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const finished = [];

async function task(name, ms) {
  await sleep(ms);
  finished.push(name);
}

output("public", "Racing");
await Promise.all([task("hare", input("pin") / 100), task("tortoise", 50)]);
output("secret", finished);
output("public", finished[0]);

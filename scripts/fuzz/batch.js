// One batch of a long run. It sends its counts, and any failure, to the process that started it.

import { fileURLToPath } from "node:url";
import { bundleCompiler, importBundled } from "../../test/properties/javascript/bundle.js";
import { survey } from "../../test/properties/javascript/search.js";

const WHILE_SEARCH = fileURLToPath(new URL("../../test/support/while/search.js", import.meta.url));

const SURVEYS = {
  js: async (settings) => survey(await bundleCompiler(), settings),
  while: async (settings) => (await importBundled(WHILE_SEARCH)).survey(settings),
};

const [language, settings] = process.argv.slice(2);
process.send(await SURVEYS[language](JSON.parse(settings)), () => process.exit());

import { writeFileSync } from "node:fs";
import { diagnosticsPage, PAGE } from "./diagnostics-page.js";

writeFileSync(PAGE, diagnosticsPage());

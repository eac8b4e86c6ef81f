import { writeFileSync } from "node:fs";
import { builtinsPage, PAGE } from "./builtins-page.js";

writeFileSync(PAGE, builtinsPage());

// Lets tests import the TypeScript sources. While the build is current they get its files, which load in a third of the
// time that tsx takes, and run faster too.

import { register } from "node:module";
import { isBuilt } from "../../scripts/built.js";

if (isBuilt()) register("./built.js", import.meta.url);
else await import("tsx");

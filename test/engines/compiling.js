// Loads the built compiler, which any Node can run as it is.

import { compile } from "penstock/compiler";

export const compileEach = (jobs) => jobs.map(([source, options]) => JSON.stringify(compile(source, options)));

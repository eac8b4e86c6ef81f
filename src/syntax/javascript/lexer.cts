// The package gives `import` a WebAssembly build, which a page's content policy may forbid, and `require` a plain one.

import lexer = require("cjs-module-lexer");

export = lexer;

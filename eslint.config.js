import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  // Fixtures are the compiler's input, and many are wrong on purpose.
  globalIgnores(["**/dist/", ".tools/", "coverage/", "fixtures/", "**/*.generated.ts", "**/*.out.*"]),
  js.configs.recommended,
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.recommended],
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  { files: ["**/*.{js,mjs}"], languageOptions: { globals: globals.node } },
  { files: ["examples/**/*.js", "test/**/*.js"], languageOptions: { globals: globals.browser } },
  {
    // The compiler also runs in a browser.
    files: ["src/**/*.ts"],
    ignores: ["src/cli/**", "src/plugins/**", "src/system/**"],
    rules: {
      "no-restricted-imports": ["error", { patterns: ["node:*", "yargs"] }],
      "no-restricted-globals": ["error", "process", "Buffer"],
    },
  },
);

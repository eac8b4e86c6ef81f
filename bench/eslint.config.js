import { defineConfig } from "eslint/config";
import project from "../eslint.config.js";

export default defineConfig(project, {
  // A kernel is a fragment: the harness adds the markers before it, and a call of `kernel` after it.
  files: ["kernels/*.js", "waiting/*.js"],
  languageOptions: { globals: { cast: "readonly", host: "readonly", output: "readonly" } },
  rules: { "no-unused-vars": ["error", { varsIgnorePattern: "^kernel$" }] },
});

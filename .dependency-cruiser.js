// Imports run one way. Type imports and `import()` count, which ESLint's plugins for this leave out.

/** Each part of `src` imports only itself and those before it. */
const STAGES = [
  "diagnostics/",
  "api.ts",
  "policy/",
  "core/",
  "syntax/",
  "typing/",
  "reach/",
  "analysis/",
  "evidence/",
  "optimize/",
  "generate/",
  "emit/",
  "compile.ts",
  "reference/",
  "system/",
  "(cli|plugins|playground)/",
];

const ANALYSIS = [
  "labels",
  "solver",
  "heap",
  "graph",
  "operations",
  "builtins",
  "constraints",
  "results",
  "effort",
  "index",
];

const forbid = (name, from, to) => ({ name, severity: "error", from, to });

/** Keeps each layer of a folder from importing a later one. */
const ordered = (name, folder, layers) =>
  layers
    .slice(0, -1)
    .map((layer, index) =>
      forbid(name, { path: `^${folder}/${layer}` }, { path: `^${folder}/(${layers.slice(index + 1).join("|")})` }),
    );

/** What lies in no layer would escape the order. */
const placed = (folder, layers) =>
  forbid("outside-the-layers", {}, { path: `^${folder}/`, pathNot: `^${folder}/(${layers.join("|")})` });

export default {
  forbidden: [
    forbid("circle", {}, { circular: true }),
    ...ordered("later-stage", "src", STAGES),
    ...ordered("later-layer", "src/analysis", ANALYSIS),
    placed("src", STAGES),
    placed("src/analysis", ANALYSIS),
    forbid(
      "between-tools",
      { path: "^src/(cli|plugins|playground)/" },
      { path: "^src/(cli|plugins|playground)/", pathNot: "^src/$1/" },
    ),
    forbid("runtime-stands-alone", { path: "^runtime/" }, { pathNot: "^runtime/", dependencyTypesNot: ["core"] }),
    forbid("node-in-runtime", { path: "^runtime/", pathNot: "^runtime/node/" }, { dependencyTypes: ["core"] }),
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: "node_modules" },
    exclude: { path: "^src/playground/examples/|\\.generated\\.ts$" },
  },
};

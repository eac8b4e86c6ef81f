// Cuts a program into two files, so that the search covers imports too.

import { parse } from "acorn";
import { analyze } from "eslint-scope";

export const MAIN = "program.js";
const LIBRARY = "library.js";

/** The top-level statements, and for each top-level variable the statements that declare it and refer to it. */
function outline(text) {
  const tree = parse(text, { ecmaVersion: "latest", sourceType: "module", ranges: true });
  const statementOf = ({ start }) => tree.body.findIndex(({ end }) => start < end);
  const [scope] = analyze(tree, { ecmaVersion: 2024, sourceType: "module" }).globalScope.childScopes;
  const variables = scope.variables
    .filter(({ defs }) => defs[0].type !== "ImportBinding")
    .map(({ name, identifiers, references }) => ({
      name,
      declared: statementOf(identifiers[0]),
      uses: references.map((use) => ({ at: statementOf(use.identifier), writes: use.isWrite() })),
    }));
  return { statements: tree.body, variables };
}

/**
 * A program's files by name. If it has a `cut`, that picks how many of its first statements move to a library. An import
 * is read-only, and the library runs first, so a variable's writes must stay with its declaration, and no use may come in
 * an earlier file. The `movable` variables have constant initialisers, so they are declared wherever they are written.
 */
export function filesOf({ cut: choice, movable }, text) {
  if (choice === undefined) return { [MAIN]: text };
  const { statements, variables } = outline(text);
  const homeAt = (cut) => {
    const homes = statements.map((_, index) => (index < cut ? 0 : 1));
    for (const { name, declared, uses } of variables) {
      const others = uses.filter(({ at }) => at !== declared);
      if (movable.includes(name) && others.some(({ at, writes }) => writes && at >= cut)) homes[declared] = 1;
      const fits = ({ at, writes }) => (writes ? homes[at] === homes[declared] : homes[at] >= homes[declared]);
      if (!others.every(fits)) return undefined;
    }
    return homes;
  };
  const cuts = statements.map((_, index) => homeAt(index + 1)).filter(Boolean);
  const homes = cuts.at(-1 - (choice % Math.ceil(cuts.length / 2)));
  // Each statement takes the comments before it, which may be its label.
  const [markers, ...rest] = statements.map(({ end }, index) =>
    text.slice(statements[index - 1]?.end ?? 0, end).trim(),
  );
  const fileOf = (home) => rest.filter((_, index) => homes[index + 1] === home).join("\n");

  const names = variables.filter(({ declared }) => homes[declared] === 0);
  const isExported = ({ declared }) => statements[declared].type === "ExportNamedDeclaration";
  const list = (chosen, form) => `{ ${chosen.map(({ name }) => form(name)).join(", ")} }`;
  const imports = `import ${list(names, (name) => `_${name} as ${name}`)} from "./${LIBRARY}";`;
  const passedOn = `export ${list(names.filter(isExported), String)} from "./${LIBRARY}";`;
  return {
    [MAIN]: [markers, imports, passedOn, fileOf(1)].join("\n"),
    [LIBRARY]: [markers, fileOf(0), `export ${list(names, (name) => `${name} as _${name}`)};`].join("\n"),
  };
}

import { entry } from "../entry.ts";

const FORMS = {
  decorator: ["A decorator", "Call the function on the class or the method instead."],
  accessor: ["An `accessor` field", "Write a field, or a getter and a setter."],
  jsx: ["JSX", "Return data, and let the host render it."],
  "early-property": [
    "Reading a parameter property in a field's initialiser",
    "Its value there depends on `useDefineForClassFields`. Assign the field in the constructor.",
  ],
  "mixed-exports": ["`export =` in an ES module", "Use `export default`, or a .cts file with no other export."],
};

export type UnsupportedForm = keyof typeof FORMS;

export const typescriptCodes = {
  "unsupported-typescript": entry<{ form: UnsupportedForm }>({
    kind: "unsupported",
    about:
      "A TypeScript file has a decorator, an `accessor` field, JSX, `export =` beside other exports, or a field whose initialiser reads a parameter property.",
    message: ({ form }) => `${FORMS[form][0]} is not supported.`,
    advice: ({ form }) => FORMS[form][1],
  }),
};

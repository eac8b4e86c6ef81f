export interface PluginOptions {
  /** The policy file. Defaults to the nearest `penstock.json` from the working directory upward. */
  policy?: string;
  /** Files and folders whose scripts are monitored even if nothing in them says so. */
  include?: string[];
  /** Files and folders that are not searched for marks, because their `@label` tags belong to another tool. */
  exclude?: string[];
  /** Whether to write a declaration file beside each monitored file that the host imports. Defaults to true. */
  types?: boolean;
  /** Defaults to true. */
  optimize?: boolean;
  /** Whether the output also asserts all that the analysis predicted. */
  selfCheck?: boolean;
}

const isPaths = (value: unknown): boolean => Array.isArray(value) && value.every((each) => typeof each === "string");
const isBoolean = (value: unknown): boolean => typeof value === "boolean";

const SHAPES = new Map<string, [expected: string, accepts: (value: unknown) => boolean]>([
  ["policy", ["the path of a policy file", (value) => typeof value === "string"]],
  ["include", ["an array of paths", isPaths]],
  ["exclude", ["an array of paths", isPaths]],
  ["types", ["true or false", isBoolean]],
  ["optimize", ["true or false", isBoolean]],
  ["selfCheck", ["true or false", isBoolean]],
]);

/** A misspelt option would leave files unmonitored, and configuration files are seldom type-checked. */
export function checkOptions(options: unknown): asserts options is PluginOptions {
  if (typeof options !== "object" || options === null) throw new TypeError("Penstock's options must be an object.");
  for (const [name, value] of Object.entries(options)) {
    const shape = SHAPES.get(name);
    if (!shape) throw new TypeError(`Penstock has no option "${name}". It has ${[...SHAPES.keys()].join(", ")}.`);
    const [expected, accepts] = shape;
    if (value !== undefined && !accepts(value)) throw new TypeError(`Penstock's option "${name}" must be ${expected}.`);
  }
}

/** The flags of `penstock run`, as typed. */
export interface RunOptions {
  /** Each is `name=value`. */
  input?: string[];
  /** Each is `name=label`. */
  label?: string[];
  /** A JSON file, or `-` for standard input. */
  inputs?: string;
  /** A module whose exports, or whose default export's members, are the host functions. */
  host?: string;
  observer?: string;
  hold?: boolean;
  reveal?: boolean;
  json?: boolean;
}

/** Wrong usage, or a file that cannot be used. Its message quotes no input's value. */
export class UsageError extends Error {
  constructor(
    message: string,
    readonly file?: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

export const HELP = `Runs a program under its information flow monitor.

Options:
  --input name=value  An input: JSON where it parses without losing digits, text otherwise
  --label name=label  Labels a given input
  --inputs FILE.json  Inputs from a JSON object; - is standard input
  --host FILE.js      A module that exports the host functions
  --observer label    Prints only what that label may see
  --hold              Prints outputs only once the run has finished
  --reveal            Lets errors quote values of any label, for debugging
  --json              Prints one JSON object with the status, the outputs and the error
  --help              Shows this text

Example:
  --input salary=61000 --label salary=secret --observer public

Exit status: 0 done, 2 wrong usage or file, 3 stopped by the monitor, 4 the program's own error.
`;

export function parseFlags(args: string[]): RunOptions & { help?: boolean } {
  const options: RunOptions & { help?: boolean } = {};
  for (let index = 0; index < args.length; index++) {
    const [, flag, attached] = /^--([^=]*)(?:=(.*))?$/s.exec(args[index] === "-h" ? "--help" : args[index]) ?? [];
    const operand = (): string => {
      const text = attached ?? args[++index];
      if (!text || (attached === undefined && text.startsWith("--"))) throw new UsageError(`--${flag} needs a value.`);
      return text;
    };
    if (flag === "input" || flag === "label") {
      (options[flag] ??= []).push(operand());
    } else if (flag === "inputs" || flag === "host" || flag === "observer") {
      if (flag in options) throw new UsageError(`--${flag} is given twice.`);
      options[flag] = operand();
    } else if (flag === "hold" || flag === "reveal" || flag === "json" || flag === "help") {
      if (attached !== undefined) throw new UsageError(`--${flag} takes no value.`);
      options[flag] = true;
    } else {
      const what = flag === undefined ? `Argument ${index + 1} is not a flag` : `There is no flag --${flag}`;
      throw new UsageError(`${what}. --help lists the flags.`);
    }
  }
  return options;
}

/** The one source of generated names, which therefore collide neither with the program's nor with each other. */
export class Names {
  readonly #taken = new Set<string>();
  readonly #next = new Map<string, number>();

  /** Notes a name that the source uses, as a variable or as a statement label. */
  reserve(name: string): void {
    this.#taken.add(name);
  }

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  fresh(hint: string): string {
    let name = hint;
    let suffix = this.#next.get(hint) ?? 1;
    while (this.#taken.has(name)) name = `${hint}${suffix++}`;
    this.#next.set(hint, suffix);
    this.#taken.add(name);
    return name;
  }
}

/** Whether a script may use it as a name, though strict code or a module may not. */
export const isReserved = (name: string): boolean =>
  /^(?:arguments|await|eval|implements|interface|let|package|private|protected|public|static|yield)$/.test(name);

export const isIdentifierName = (text: string): boolean =>
  /^[$_\p{ID_Start}][$\u200c\u200d\p{ID_Continue}]*$/u.test(text);

const RESERVED_WORDS: ReadonlySet<string> = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof var void while with yield`.split(/\s+/),
);

/** Whether strict code can declare a variable of this name. */
export const isVariableName = (text: string): boolean => isIdentifierName(text) && !RESERVED_WORDS.has(text);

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

export const isIdentifierName = (text: string): boolean =>
  /^[$_\p{ID_Start}][$\u200c\u200d\p{ID_Continue}]*$/u.test(text);

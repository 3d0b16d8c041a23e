/** The distinct names in some code and where each occurs. */
import type { SourceFile } from "./source-file.js";
import type { Tokens } from "./tokens.js";

type TokenTest = (token: number) => boolean;

export class NameIndex {
  /** By id, without the `r#` of a raw identifier. No name has the id 0. */
  readonly names: string[] = [""];
  private idsByName: Map<string, number> | undefined;
  /** By id. */
  private readonly firstTokens: number[] = [-1];
  /** By token, counted from `from`: its name's id, and the next token with that name, or -1. */
  private readonly ids: Int32Array;
  private readonly nextTokens: Int32Array;

  constructor(
    tokens: Tokens,
    private readonly from = 0,
    to = tokens.count,
  ) {
    const count = Math.max(0, to - from);
    const store = new Int32Array(2 * count);
    this.ids = store.subarray(0, count);
    this.nextTokens = store.subarray(count);
    const known = new Map<number, number>();
    // Backwards, so that each list of occurrences grows at its head.
    for (let token = to - 1; token >= from; token--) {
      if (!tokens.isName(token)) continue;
      let id = known.get(tokens.nameId(token));
      if (id === undefined) {
        known.set(tokens.nameId(token), (id = this.names.push(tokens.name(token)) - 1));
        this.firstTokens.push(-1);
      }
      this.ids[token - from] = id;
      this.nextTokens[token - from] = this.firstOf(id);
      this.firstTokens[id] = token;
    }
  }

  /** 0 where the token is no name. */
  idAt(token: number): number {
    return this.ids[token - this.from] ?? 0;
  }

  /** Gives, in order, the tokens with a name that pass the test. It works each list out once. */
  finder(passes: TokenTest): (name: string) => readonly number[] {
    const known = new Map<number, number[]>();
    return (name) => {
      this.idsByName ??= new Map(this.names.map((each, id) => [each, id]));
      const id = this.idsByName.get(name) ?? 0;
      let found = known.get(id);
      if (found) return found;
      known.set(id, (found = []));
      for (let token = this.firstOf(id); token >= 0; token = this.after(token)) if (passes(token)) found.push(token);
      return found;
    };
  }

  /** The names with an occurrence that passes the test. */
  namesWhere(passes: TokenTest): string[] {
    return this.names.filter((_, id) => {
      let token = this.firstOf(id);
      while (token >= 0 && !passes(token)) token = this.after(token);
      return token >= 0;
    });
  }

  private firstOf(id: number): number {
    return this.firstTokens[id] ?? -1;
  }

  private after(token: number): number {
    return this.nextTokens[token - this.from] ?? -1;
  }
}

/** Use through `file.shared(nameIndexOf)`. */
export function nameIndexOf({ tokens }: SourceFile): NameIndex {
  return new NameIndex(tokens);
}

/** The distinct names in a file and where each occurs. */
import type { SourceFile } from "./source-file.js";
import type { Tokens } from "./tokens.js";

type TokenTest = (token: number) => boolean;

/** By the id of a name, one more than its first token so far. All indexes share it, and leave it zeroed. */
let heads = new Int32Array(0);

export class NameIndex {
  /** By name, without the `r#` of a raw identifier. */
  private readonly firstTokens = new Map<string, number>();
  /** By token, the next one with that name, or -1. */
  private readonly nextTokens: Int32Array;

  constructor(tokens: Tokens) {
    const { names } = tokens;
    if (heads.length < names.size) heads = new Int32Array(names.size * 2);
    this.nextTokens = new Int32Array(tokens.count);
    const ids: number[] = [];
    // Backwards, so that each list of occurrences grows at its head.
    for (let token = tokens.count - 1; token >= 0; token--) {
      if (!tokens.isName(token)) continue;
      const id = tokens.nameId(token);
      if (heads[id] === 0) ids.push(id);
      this.nextTokens[token] = (heads[id] ?? 0) - 1;
      heads[id] = token + 1;
    }
    for (const id of ids) {
      this.firstTokens.set(names.text(id), (heads[id] ?? 0) - 1);
      heads[id] = 0;
    }
  }

  /** Gives, in order, the tokens with a name that pass the test. It works each list out once. */
  finder(passes: TokenTest): (name: string) => readonly number[] {
    const known = new Map<string, number[]>();
    return (name) => {
      let found = known.get(name);
      if (found) return found;
      known.set(name, (found = []));
      for (let token = this.firstOf(name); token >= 0; token = this.after(token)) if (passes(token)) found.push(token);
      return found;
    };
  }

  /** The names with an occurrence that passes the test. */
  namesWhere(passes: TokenTest): string[] {
    return [...this.firstTokens.keys()].filter((name) => {
      let token = this.firstOf(name);
      while (token >= 0 && !passes(token)) token = this.after(token);
      return token >= 0;
    });
  }

  private firstOf(name: string): number {
    return this.firstTokens.get(name) ?? -1;
  }

  private after(token: number): number {
    return this.nextTokens[token] ?? -1;
  }
}

/** Use through `file.shared(nameIndexOf)`. */
export function nameIndexOf({ tokens }: SourceFile): NameIndex {
  return new NameIndex(tokens);
}

/** The distinct names in some code and where each occurs. Each name is sliced from the text only once. */
import type { SourceFile } from "./source-file.js";
import type { Tokens } from "./tokens.js";

type TokenTest = (token: number) => boolean;

const NUMBER_SIGN = "#".charCodeAt(0);

function hashOf(text: string, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x9e3779b1);
  return hash ^ (hash >>> 15);
}

export class NameIndex {
  /** By id, without the `r#` of a raw identifier. No name has the id 0. */
  readonly names: string[] = [""];
  /** By id. */
  private readonly firstTokens: number[] = [-1];
  /** By token, counted from `from`: its name's id, and the next token with that name, or -1. */
  private readonly ids: Int32Array;
  private readonly nextTokens: Int32Array;
  /** Ids by hash, with open addressing. */
  private readonly table: Int32Array;

  constructor(
    tokens: Tokens,
    private readonly from = 0,
    to = tokens.count,
  ) {
    const count = Math.max(0, to - from);
    const capacity = 2 ** (32 - Math.clz32(count + (count >> 1)));
    const store = new Int32Array(2 * count + capacity);
    this.ids = store.subarray(0, count);
    this.nextTokens = store.subarray(count, 2 * count);
    this.table = store.subarray(2 * count);
    // Backwards, so that each list of occurrences grows at its head.
    for (let token = to - 1; token >= from; token--) if (tokens.isName(token)) this.add(tokens, token);
  }

  /** 0 where the token is no name. */
  idAt(token: number): number {
    return this.ids[token - this.from] ?? 0;
  }

  /** Gives, in order, the tokens with a name that pass the test. It works each list out once. */
  finder(passes: TokenTest): (name: string) => readonly number[] {
    const known = new Map<number, number[]>();
    return (name) => {
      const id = this.table[this.slotOf(name, 0, name.length)] ?? 0;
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

  private add(tokens: Tokens, token: number): void {
    const { source } = tokens;
    const end = tokens.end(token);
    let start = tokens.start(token);
    if (end - start > 2 && source.charCodeAt(start + 1) === NUMBER_SIGN) start += 2;
    const slot = this.slotOf(source, start, end);
    let id = this.table[slot] ?? 0;
    if (id === 0) {
      id = this.table[slot] = this.names.push(source.slice(start, end)) - 1;
      this.firstTokens.push(-1);
    }
    this.ids[token - this.from] = id;
    this.nextTokens[token - this.from] = this.firstOf(id);
    this.firstTokens[id] = token;
  }

  /** The slot that holds this stretch of text, or the free one where it would go. */
  private slotOf(text: string, start: number, end: number): number {
    const { table, names } = this;
    const mask = table.length - 1;
    const length = end - start;
    for (let slot = hashOf(text, start, end) & mask; ; slot = (slot + 1) & mask) {
      const id = table[slot] ?? 0;
      if (id === 0) return slot;
      const name = names[id] ?? "";
      if (name.length !== length) continue;
      let same = 0;
      while (same < length && name.charCodeAt(same) === text.charCodeAt(start + same)) same++;
      if (same === length) return slot;
    }
  }
}

/** Use through `file.shared(nameIndexOf)`. */
export function nameIndexOf({ tokens }: SourceFile): NameIndex {
  return new NameIndex(tokens);
}

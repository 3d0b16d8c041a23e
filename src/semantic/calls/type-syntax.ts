/** Parses the text of a type, as far as finding its methods needs. References and pointers are dropped. */
import { trimmed } from "../../common/trimmed.js";

export interface WrittenType {
  /** `()` for a tuple and `[]` for a slice or array. Empty where the type is not understood. */
  readonly path: readonly string[];
  /** Of the last segment that has any, without lifetimes and `Name = Type` bindings. */
  readonly args: readonly WrittenType[];
  /** The `T` and `Trait` of `<T as Trait>::path`. */
  readonly qualifier: { readonly type: WrittenType; readonly trait: WrittenType | undefined } | undefined;
  /** Written after `dyn` or `impl`. */
  readonly isBound: boolean;
}

export function writtenType(
  path: WrittenType["path"],
  args: WrittenType["args"],
  qualifier?: WrittenType["qualifier"],
  isBound = false,
): WrittenType {
  return { path: trimmed(path), args: trimmed(args), qualifier, isBound };
}

const PIECES = /\{\w+\}|::|->|['$]?[\p{L}\p{N}_#]+|\S/gu;
const PREFIXES = new Set(["&", "*", "mut", "const", "tracked", "ghost", "?"]);
const OPENERS = new Set(["(", "[", "{", "<"]);
const CLOSERS = new Set([")", "]", "}", ">"]);
const SEGMENT = /^(?:[$\p{L}_]|\{\w)/u;
const PLAIN_NAME = /^(?:[A-Z]\w*|[iuf]\d+|[iu]size|bool|int|nat|str|char)$/;
const NOT_UNDERSTOOD = writtenType([], []);
const MAX_DEPTH = 24;

export function parseType(text: string): WrittenType {
  if (PLAIN_NAME.test(text)) return writtenType([text], []);
  return new TypeParser(text.match(PIECES) ?? []).type(0);
}

class TypeParser {
  private at = 0;

  constructor(private readonly pieces: readonly string[]) {}

  private get piece(): string {
    return this.pieces[this.at] ?? "";
  }

  private takes(piece: string): boolean {
    if (this.piece !== piece) return false;
    this.at++;
    return true;
  }

  type(depth: number): WrittenType {
    while (PREFIXES.has(this.piece) || this.piece.startsWith("'")) this.at++;
    if (depth > MAX_DEPTH) return NOT_UNDERSTOOD;
    if (this.takes("dyn") || this.takes("impl")) {
      const { path, args, qualifier } = this.type(depth + 1);
      return writtenType(path, args, qualifier, true);
    }
    if (this.takes("[")) return writtenType(["[]"], this.list(depth));
    if (this.takes("(")) {
      const args = this.list(depth);
      const isTuple = args.length !== 1 || this.pieces[this.at - 2] === ",";
      return isTuple ? writtenType(["()"], args) : (args[0] ?? NOT_UNDERSTOOD);
    }
    if (!this.takes("<")) return this.path(depth);
    const type = this.type(depth + 1);
    const trait = this.takes("as") ? this.type(depth + 1) : undefined;
    if (!this.takes(">") || !this.takes("::")) return NOT_UNDERSTOOD;
    const { path, args } = this.path(depth);
    return writtenType(path, args, { type, trait });
  }

  private path(depth: number): WrittenType {
    const path = this.takes("::") ? [""] : [];
    let args: WrittenType[] = [];
    while (SEGMENT.test(this.piece)) {
      path.push(this.piece === "$crate" ? "crate" : this.piece.replace(/^r#/, ""));
      this.at++;
      if (this.piece === "::" && this.pieces[this.at + 1] === "<") this.at++;
      if (this.takes("<")) args = this.list(depth);
      if (!this.takes("::")) break;
    }
    return this.piece === "!" ? NOT_UNDERSTOOD : writtenType(path, args);
  }

  /** Reads through the closer. */
  private list(depth: number): WrittenType[] {
    const types: WrittenType[] = [];
    while (this.piece !== "" && !CLOSERS.has(this.piece)) {
      const isArgument = !this.piece.startsWith("'") && this.pieces[this.at + 1] !== "=";
      if (isArgument) types.push(this.type(depth + 1));
      this.skipEntry();
    }
    this.at++;
    return types;
  }

  private skipEntry(): void {
    for (let open = 0; this.piece !== ""; this.at++) {
      if (open === 0 && (CLOSERS.has(this.piece) || this.takes(","))) return;
      if (OPENERS.has(this.piece)) open++;
      else if (CLOSERS.has(this.piece)) open--;
    }
  }
}

/** The local variables in scope, and the patterns that bind them. */
import { isMacroCall, isPathSegment, readPath, splitAtCommas } from "../../syntax/shapes.js";
import type { Span, Tokens } from "../../syntax/tokens.js";
import { OPAQUE, Op, type StepWriter, type Value } from "./steps.js";

export function isCapitalised(name: string): boolean {
  const code = name.charCodeAt(0);
  return code >= 65 && code <= 90;
}

const UNBOUND = -0x80000000;
/** By the id of a name. One serves all files, since every binding is undone. */
let values = new Int32Array(0);

export class Variables {
  /** Pass it to `restore` to end the scope of all that is bound from now on. */
  mark = 0;
  /** Each binding in scope, with the value that it hides. */
  private readonly boundNames: number[] = [];
  private readonly hiddenValues: Value[] = [];

  constructor(
    private readonly tokens: Tokens,
    private readonly writer: StepWriter,
  ) {
    if (values.length < tokens.names.size) values = new Int32Array(tokens.names.size * 2).fill(UNBOUND);
  }

  /** The value of the variable that a word names. */
  get(token: number): Value | undefined {
    const value = values[this.tokens.nameId(token)];
    return value === UNBOUND ? undefined : value;
  }

  bind(token: number, value: Value): void {
    const name = this.tokens.nameId(token);
    this.boundNames[this.mark] = name;
    this.hiddenValues[this.mark++] = values[name] ?? UNBOUND;
    values[name] = value;
  }

  restore(mark: number): void {
    while (this.mark > mark) values[this.boundNames[--this.mark] ?? 0] = this.hiddenValues[this.mark] ?? UNBOUND;
  }

  /** Whether a name bound since the mark hides another variable. */
  hidesSince(mark: number): boolean {
    return this.hiddenValues.slice(mark, this.mark).some((value) => value !== UNBOUND);
  }

  /** Binds each name in the pattern to its part of the value. */
  bindPattern({ first, last }: Span, value: Value): void {
    const { tokens } = this;
    for (let index = first; index <= last;) {
      if (tokens.isOpener(index)) {
        this.bindParts(index, "", tokens.tag(index) === "(" ? value : OPAQUE);
        index = tokens.next(index);
      } else if (isPathSegment(tokens, index)) {
        index = this.bindPath(index, last, value);
      } else {
        index++;
      }
    }
  }

  private bindPath(first: number, last: number, value: Value): number {
    const { tokens } = this;
    if (isMacroCall(tokens, first)) {
      this.bindParts(first + 2, "", OPAQUE);
      return tokens.next(first + 2);
    }
    const tag = tokens.tag(first);
    if (first < last && (tag === "ghost" || tag === "tracked") && tokens.tag(first + 1) !== "@") return first + 1;
    if (first === last || (tokens.tag(first + 1) !== "::" && !tokens.isOpener(first + 1))) {
      // A capitalised name is mostly a constant or variant, but hides a variable of that name if it is not.
      if (!isCapitalised(tokens.name(first))) this.bind(first, value);
      else if (this.get(first) !== undefined) this.bind(first, OPAQUE);
      return first + 1;
    }
    const { segments, end } = readPath(tokens, first, "expression");
    if (end > last || !tokens.isOpener(end)) return end;
    this.bindParts(end, segments.join("::"), value);
    return tokens.next(end);
  }

  private bindParts(opener: number, path: string, whole: Value): void {
    const { tokens, writer } = this;
    const parts = splitAtCommas(tokens, tokens.inside(opener), "expressions");
    const isParenthesised = path === "" && parts.length === 1 && tokens.tag(tokens.partner(opener) - 1) !== ",";
    let isCounted = true;
    parts.forEach(({ first, last }, position) => {
      if (tokens.tag(first) === "..") isCounted = false;
      const isLabelled = tokens.tag(first + 1) === ":";
      const isNamed = tokens.tag(opener) === "{";
      const field = isNamed ? tokens.name(isLabelled ? first : last) : String(position);
      let value = whole;
      if (!isCounted || (path === "" && whole === OPAQUE)) value = OPAQUE;
      else if (path !== "") value = writer.add(Op.part, whole, `${path}.${field}`);
      else if (!isParenthesised) value = writer.add(Op.field, whole, field);
      this.bindPattern({ first: isLabelled ? first + 2 : first, last }, value);
    });
  }
}

/** The local variables in scope, and the patterns that bind them. */
import { isMacroCall, isPathSegment, readPath, splitAtCommas } from "../../syntax/shapes.js";
import type { Span, Tokens } from "../../syntax/tokens.js";
import { OPAQUE, Op, type StepWriter, type Value } from "./steps.js";

export function isCapitalised(name: string): boolean {
  const code = name.charCodeAt(0);
  return code >= 65 && code <= 90;
}

export class Variables {
  private readonly values = new Map<string, Value | undefined>();
  /** Each binding in scope, with the value that it hides. */
  private readonly boundNames: string[] = [];
  private readonly hiddenValues: (Value | undefined)[] = [];

  constructor(
    private readonly tokens: Tokens,
    private readonly writer: StepWriter,
  ) {}

  get(name: string): Value | undefined {
    return this.values.get(name);
  }

  bind(name: string, value: Value): void {
    this.boundNames.push(name);
    this.hiddenValues.push(this.values.get(name));
    this.values.set(name, value);
  }

  /** Pass it to `restore` to end the scope of all that is bound from now on. */
  get mark(): number {
    return this.boundNames.length;
  }

  restore(mark: number): void {
    while (this.boundNames.length > mark) this.values.set(this.boundNames.pop() ?? "", this.hiddenValues.pop());
  }

  /** Whether a name bound since the mark hides another variable. */
  hidesSince(mark: number): boolean {
    return this.hiddenValues.slice(mark).some((value) => value !== undefined);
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
      const name = tokens.name(first);
      // A capitalised name is mostly a constant or variant, but hides a variable of that name if it is not.
      if (!isCapitalised(name)) this.bind(name, value);
      else if (this.get(name) !== undefined) this.bind(name, OPAQUE);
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

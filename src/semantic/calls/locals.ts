/** The local variables in scope, and the patterns that bind them. */
import type { SourceFile } from "../../syntax/source-file.js";
import type { Pattern } from "../../syntax/tree/patterns.js";
import { pathText } from "../../syntax/tree/text.js";
import { visit } from "../../syntax/tree/visit.js";
import { ExpandedFile } from "../macros/expanded-file.js";
import { OPAQUE, Op, type StepWriter, type Value } from "./steps.js";

export function isCapitalised(name: string): boolean {
  const code = name.charCodeAt(0);
  return code >= 65 && code <= 90;
}

export class Locals {
  private readonly values = new Map<string, Value | undefined>();
  /** Each binding in scope, innermost last, with the value that it hides. */
  private readonly bindings: { readonly name: string; readonly hidden: Value | undefined }[] = [];

  constructor(
    private readonly writer: StepWriter,
    private readonly file: SourceFile,
  ) {}

  /** Pass it to `restore` to end the scope of all that is bound from now on. */
  get mark(): number {
    return this.bindings.length;
  }

  /** `token` is where the name stands, which decides its hygiene. */
  get(name: string, token: number): Value | undefined {
    return this.values.get(this.keyOf(name, token));
  }

  bind(name: string, token: number, value: Value): void {
    this.bindKey(this.keyOf(name, token), value);
  }

  private keyOf(name: string, token: number): string {
    return this.file instanceof ExpandedFile ? this.file.variableKey(name, token) : name;
  }

  private bindKey(name: string, value: Value): void {
    this.bindings.push({ name, hidden: this.values.get(name) });
    this.values.set(name, value);
  }

  restore(mark: number): void {
    while (this.bindings.length > mark) {
      const binding = this.bindings.pop();
      if (binding) this.values.set(binding.name, binding.hidden);
    }
  }

  /** For a binding that may not apply, as under a `cfg`. A name that would hide a variable may be either of the two. */
  bindPerhaps(pattern: Pattern, value: Value): void {
    const { mark } = this;
    this.bindPattern(pattern, value);
    for (const { name, hidden } of this.bindings.slice(mark)) if (hidden !== undefined) this.bindKey(name, OPAQUE);
  }

  /** Binds each name in the pattern to its part of the value. */
  bindPattern(pattern: Pattern, value: Value): void {
    switch (pattern.kind) {
      case "binding-pattern": {
        const { text, first } = pattern.name;
        // A capitalised name is mostly a constant or variant, but hides a variable of that name if it is not.
        if (!isCapitalised(text)) this.bind(text, first, value);
        else if (this.get(text, first) !== undefined) this.bind(text, first, OPAQUE);
        if (pattern.pattern) this.bindPattern(pattern.pattern, value);
        return;
      }
      case "reference-pattern":
      case "box-pattern":
      case "parenthesized-pattern":
        this.bindPattern(pattern.pattern, value);
        return;
      case "or-pattern":
        for (const each of pattern.patterns) this.bindPattern(each, value);
        return;
      case "slice-pattern":
        for (const each of pattern.patterns) this.bindPattern(each, OPAQUE);
        return;
      case "tuple-pattern":
        this.bindTuple(pattern.path && pathText(pattern.path), pattern.patterns, value);
        return;
      case "struct-pattern":
        for (const { name, pattern: inner } of pattern.fields) {
          const field = name ?? (inner.kind === "binding-pattern" ? inner.name : undefined);
          if (field)
            this.bindPattern(inner, this.writer.add(Op.part, value, `${pathText(pattern.path)}.${field.text}`));
        }
        return;
      case "macro-call":
        for (const argument of pattern.contents.nodes) {
          visit(argument, {
            path: ({ segments: [only, more] }) => {
              if (only && !more && !isCapitalised(only.name)) this.bind(only.name, only.first, OPAQUE);
            },
          });
        }
        return;
      default:
    }
  }

  private bindTuple(path: string | undefined, patterns: readonly Pattern[], whole: Value): void {
    const { writer } = this;
    // After a `..`, a part's position depends on the length of the whole.
    let isCounted = path !== undefined || whole !== OPAQUE;
    patterns.forEach((pattern, position) => {
      isCounted &&= pattern.kind !== "rest-pattern" && pattern.kind !== "repetition";
      if (!isCounted) this.bindPattern(pattern, OPAQUE);
      else if (path === undefined)
        this.bindPattern(pattern, writer.add(Op.field, whole, String(position), 0, pattern.first));
      else this.bindPattern(pattern, writer.add(Op.part, whole, `${path}.${position}`));
    });
  }
}

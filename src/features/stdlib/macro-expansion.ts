/** Just enough of `macro_rules!` to see the specifications that a file stamps out for many types. */
import { isMacroCall, splitAtCommas } from "../../syntax/shapes.js";
import { SourceFile } from "../../syntax/source-file.js";
import type { Span, Tokens } from "../../syntax/tokens.js";

interface Template {
  /** The leading `$name:fragment` parameters. A repetition, and all after it, is left as it is. */
  readonly parameters: readonly string[];
  readonly body: Span;
}

/** A macro that calls itself would never end. */
const MAX_DEPTH = 6;
const MAX_EXPANDED_LENGTH = 4_000_000;

/** The file, then what its calls of its own macros expand to. Only a macro's first rule is used. */
export function withExpansions(file: SourceFile): SourceFile[] {
  const templates = templatesOf(file);
  const depths = new Map([[file, 0]]);
  const seen = new Set<string>();
  let length = 0;
  // A map's iterator also visits what is added on the way.
  for (const [{ tokens }, depth] of depths) {
    if (templates.size === 0 || depth === MAX_DEPTH) break;
    for (const index of tokensOutsideMacroRules(tokens)) {
      const template = isMacroCall(tokens, index) ? templates.get(tokens.name(index)) : undefined;
      if (!template) continue;
      const values = splitAtCommas(tokens, tokens.inside(index + 2), "types").map((span) => tokens.display(span));
      const text = filledIn(file.tokens, template, values);
      length += text.length;
      if (length > MAX_EXPANDED_LENGTH) return [...depths.keys()];
      if (!seen.has(text)) depths.set(new SourceFile(file.path, text, file.dialect), depth + 1);
      seen.add(text);
    }
  }
  return [...depths.keys()];
}

function* tokensOutsideMacroRules(tokens: Tokens): Generator<number> {
  for (let index = 0; index < tokens.count; index++) {
    if (tokens.tag(index) === "macro_rules" && tokens.tag(index + 1) === "!") index = tokens.next(index + 3) - 1;
    else yield index;
  }
}

function templatesOf({ tokens, outline }: SourceFile): Map<string, Template> {
  const templates = new Map<string, Template>();
  for (const { kind, name, nameToken } of outline.items) {
    const matcher = nameToken + 2;
    if (kind !== "macro-rules" || tokens.tag(tokens.next(matcher)) !== "=>") continue;
    const parameters: string[] = [];
    for (let at = matcher + 1; tokens.tag(at) === "$" && tokens.isWord(at + 1); at += 5) {
      if (tokens.tag(at + 4) !== "," && !tokens.isCloser(at + 4)) break;
      parameters.push(tokens.text(at + 1));
    }
    templates.set(name, { parameters, body: tokens.inside(tokens.next(matcher) + 1) });
  }
  return templates;
}

function filledIn(tokens: Tokens, { parameters, body }: Template, values: readonly string[]): string {
  const words: string[] = [];
  for (let index = body.first; index <= body.last; index++) {
    const value = tokens.tag(index) === "$" ? values[parameters.indexOf(tokens.text(index + 1))] : undefined;
    words.push(value ?? tokens.text(index));
    if (value !== undefined) index++;
  }
  return words.join(" ");
}

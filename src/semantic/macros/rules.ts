/** Reads the rules of a `macro_rules!` definition. */
import { tagSet } from "../../syntax/tags.js";
import type { Span, Tokens } from "../../syntax/tokens.js";
import { FRAGMENT_KINDS, tokenEnd, type FragmentKind } from "./fragments.js";
import { ExpansionFailure } from "./limits.js";
import type { Passage } from "./passage.js";

/** One state of a matcher. `next` and `first` are positions among the states. */
export type State =
  | { readonly is: "token"; readonly text: string }
  | { readonly is: "variable"; readonly name: string; readonly kind: FragmentKind; readonly depth: number }
  | { readonly is: "repeat"; next: number; readonly maySkip: boolean; readonly depth: number; names: string[] }
  | { readonly is: "again"; readonly first: number; readonly separator: string; readonly mayRepeat: boolean }
  | { readonly is: "end" };

export type TemplatePart =
  | ({ readonly is: "tokens" } & Span)
  | ({ readonly is: "variable"; readonly name: string } & Span)
  | {
      readonly is: "repetition";
      readonly parts: readonly TemplatePart[];
      readonly separator: Span;
      /** The variables in it, at any depth. */
      readonly names: readonly string[];
    };

export interface MacroRule {
  readonly matcher: readonly State[];
  readonly template: readonly TemplatePart[];
}

export interface Macro {
  /** The text of the definition, which the templates' spans refer to. */
  readonly passage: Passage;
  readonly rules: readonly MacroRule[];
}

const REPEATERS = tagSet("*", "+", "?");

/** `passage` is one definition, which ends in the group of its rules or in a `;` after it. */
export function readMacro(passage: Passage): Macro {
  const { tokens } = passage;
  const closer = tokens.count - (tokens.tag(tokens.count - 1) === ";" ? 2 : 1);
  const body = tokens.partner(closer);
  if (body === closer || tokens.tag(body - 2) !== "!") throw new ExpansionFailure("it is no `macro_rules!` macro");
  const rules: MacroRule[] = [];
  for (let matcher = body + 1; matcher < closer;) {
    const template = tokens.next(matcher) + 1;
    if (!tokens.isOpener(matcher) || tokens.tag(template - 1) !== "=>" || !tokens.isOpener(template)) throw malformed();
    const states: State[] = [];
    addStates(tokens, tokens.inside(matcher), 0, states);
    states.push({ is: "end" });
    rules.push({
      matcher: states.map(withPatternsBeforeBars),
      template: readTemplate(tokens, tokens.inside(template)),
    });
    matcher = tokens.next(template) + Number(tokens.tag(tokens.next(template)) === ";");
  }
  return { passage, rules };
}

/** Before edition 2021 a `pat` takes no `|`, and only then may a `|` follow it in a rule. */
function withPatternsBeforeBars(state: State, position: number, states: readonly State[]): State {
  if (state.is !== "variable" || state.kind !== "pat") return state;
  const next = states[position + (states[position + 1]?.is === "repeat" ? 2 : 1)];
  const follower = next?.is === "token" ? next.text : next?.is === "again" && next.separator;
  return follower === "|" ? { ...state, kind: "pat_param" } : state;
}

function malformed(): ExpansionFailure {
  return new ExpansionFailure("a macro's definition could not be read");
}

/** The separator that follows a `$( … )`. The `*`, `+` or `?` comes after it. */
function separatorAfter(tokens: Tokens, opener: number): Span {
  const first = tokens.next(opener);
  const end = tokens.isIn(first, REPEATERS) ? first : tokenEnd(tokens, first);
  if (!tokens.isIn(end, REPEATERS)) throw malformed();
  return { first, last: end - 1 };
}

/** Returns the names of the variables. */
function addStates(tokens: Tokens, { first, last }: Span, depth: number, states: State[]): string[] {
  const names: string[] = [];
  for (let index = first; index <= last;) {
    const isDollar = tokens.tag(index) === "$";
    if (isDollar && tokens.tag(index + 1) === "(") {
      const separator = separatorAfter(tokens, index + 1);
      const repeater = tokens.tag(separator.last + 1);
      const repeat: State = { is: "repeat", next: 0, maySkip: repeater !== "+", depth, names: [] };
      const start = states.push(repeat);
      repeat.names = addStates(tokens, tokens.inside(index + 1), depth + 1, states);
      const mayRepeat = repeater !== "?";
      repeat.next = states.push({ is: "again", first: start, separator: tokens.canonical(separator), mayRepeat });
      for (const name of repeat.names) names.push(name);
      index = separator.last + 2;
    } else if (isDollar && tokens.isWord(index + 1) && tokens.tag(index + 2) === ":") {
      const [name, kind] = [tokens.name(index + 1), FRAGMENT_KINDS.find((each) => tokens.is(index + 3, each))];
      if (!kind) throw malformed();
      states.push({ is: "variable", name, kind, depth });
      names.push(name);
      index += 4;
    } else {
      const end = tokenEnd(tokens, index);
      states.push({ is: "token", text: tokens.canonical({ first: index, last: end - 1 }) });
      index = end;
    }
  }
  return names;
}

const DOLLAR = tagSet("$");

function readTemplate(tokens: Tokens, { first, last }: Span): TemplatePart[] {
  const parts: TemplatePart[] = [];
  for (let index = first; index <= last;) {
    const dollar = tokens.find(DOLLAR, index, last + 1);
    if (dollar > index) parts.push({ is: "tokens", first: index, last: dollar - 1 });
    if (dollar > last) break;
    if (tokens.tag(dollar + 1) === "(") {
      const inner = readTemplate(tokens, tokens.inside(dollar + 1));
      const separator = separatorAfter(tokens, dollar + 1);
      const names = inner.flatMap((part) =>
        part.is === "tokens" ? [] : part.is === "variable" ? part.name : part.names,
      );
      parts.push({ is: "repetition", parts: inner, separator, names: [...new Set(names)] });
      index = separator.last + 2;
    } else if (tokens.isWord(dollar + 1)) {
      parts.push({ is: "variable", name: tokens.name(dollar + 1), first: dollar, last: dollar + 1 });
      index = dollar + 2;
    } else if (tokens.tag(dollar + 1) === "{" || tokens.tag(dollar + 1) === "$") {
      throw new ExpansionFailure("a macro's definition uses the unstable `${…}` or `$$`");
    } else {
      parts.push({ is: "tokens", first: dollar, last: dollar });
      index = dollar + 1;
    }
  }
  return parts;
}

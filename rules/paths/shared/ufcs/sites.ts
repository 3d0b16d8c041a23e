/** Every `<T as Trait>::name` in exec code, with what `T::name` would look like. */
import query from "../../../../queries/ufcs.scm";
import {
  hasCommentWithin,
  isMacroCall,
  itemAt,
  readGenerics,
  readPath,
  skipAngles,
  splitAtCommas,
  tagSet,
  type Fact,
  type Item,
  type Match,
  type Range,
  type SourceFile,
  type Span,
  type Tokens,
} from "../../../../src/rule-api.js";

/** Spans from the `<` to the end of the name. */
export interface UfcsSite extends Range {
  /** Where the `>` ends. */
  readonly qualifierEnd: number;
  readonly name: string;
  readonly isCall: boolean;
  /** Empty for a reference, slice, tuple and the like. */
  readonly typePath: readonly string[];
  /** The words and `_`s among the type's arguments. */
  readonly typeWords: readonly string[];
  readonly hasTypeArguments: boolean;
  readonly traitPath: readonly string[];
  readonly traitWords: readonly string[];
  /** What stands for `<T as Trait>` in the short form, for a message. */
  readonly short: string;
  /** The same as an edit's text. None if a comment would be lost. */
  readonly replacement: string | undefined;
  /** The standard macros in whose arguments it stands. */
  readonly macros: readonly string[];
  /** Whether a `where` clause around it bounds something other than a type parameter. */
  readonly isUnderBounds: boolean;
}

/** They take expressions. Any other macro may do anything with its tokens. */
// prettier-ignore
const EXPRESSION_MACROS = new Set([
  "assert", "assert_eq", "assert_ne", "debug_assert", "debug_assert_eq", "debug_assert_ne", "dbg", "eprint", "eprintln",
  "format", "format_args", "panic", "print", "println", "unreachable", "vec", "write", "writeln",
]);
const CODE_STARTS = tagSet(";", "{", "!");
const LONGEST_SIGNATURE = 1000;
const ANGLE_OR_BANG = tagSet("<", "!");

export const ufcsFact: Fact<UfcsSite[]> = { name: "ufcs", query, focus: qualifyingKeywords, collect };

function qualifyingKeywords({ tokens, outline }: SourceFile): number[] {
  const keywords: number[] = [];
  let codeStart = 0;
  for (const index of tokens.all("as")) {
    if (index < codeStart) continue;
    const { end } = readPath(tokens, index + 1, "type");
    if (tokens.tag(end) !== ">" || tokens.tag(end + 1) !== "::") continue;
    // A signature holds only types, up to its first array length, block or macro.
    const item = itemAt(outline, index);
    const isInSignature = item?.kind === "fn" && index > item.keyword && index - item.keyword < LONGEST_SIGNATURE;
    codeStart = isInSignature ? tokens.find(CODE_STARTS, item.keyword, item.last) : index;
    if (codeStart <= index) keywords.push(index);
  }
  return keywords;
}

function collect(file: SourceFile, matches: readonly Match[]): UfcsSite[] {
  const { tokens } = file;
  const reader = new SiteReader(file);
  for (const { qualifier, macro } of matches) {
    if (qualifier) reader.read(tokens.indexAt(qualifier.startIndex), []);
    else if (macro) reader.readArguments(tokens.indexAt(macro.startIndex));
  }
  return reader.sites;
}

class SiteReader {
  readonly sites: UfcsSite[] = [];
  private readonly bounded = new Map<Item, boolean>();

  constructor(private readonly file: SourceFile) {}

  readArguments(macroName: number): void {
    const { tokens } = this.file;
    const end = tokens.partner(macroName + 2);
    const macros = new Set<string>();
    for (let index = macroName + 1; index < end; index = tokens.find(ANGLE_OR_BANG, index + 1, end)) {
      if (tokens.tag(index) === "<") {
        // After `::` or a name, `<` opens arguments or compares.
        if (tokens.tag(index - 1) !== "::" && !tokens.isName(index - 1)) this.read(index, [...macros]);
      } else if (isMacroCall(tokens, index - 1)) {
        const name = tokens.name(index - 1);
        if (EXPRESSION_MACROS.has(name) && tokens.tag(index - 2) !== "::") macros.add(name);
        else index = tokens.partner(index + 1);
      }
    }
  }

  read(opener: number, macros: readonly string[]): void {
    const { tokens } = this.file;
    const keyword = findAs(tokens, opener);
    if (keyword === undefined) return;
    const trait = readPath(tokens, keyword + 1, "type");
    const [closer, name] = [trait.end, trait.end + 2];
    if (tokens.tag(closer) !== ">" || tokens.tag(closer + 1) !== "::" || !tokens.isName(name)) return;
    const hasTurbofish = tokens.tag(name + 1) === "::" && tokens.tag(name + 2) === "<";
    const following = tokens.tag(hasTurbofish ? skipAngles(tokens, name + 2) : name + 1);
    if (following === "::") return;

    const type = { first: opener + 1, last: keyword - 1 };
    const path = readPath(tokens, type.first, "type");
    const isPath = path.end === keyword && tokens.tag(type.first) !== "_";
    const typeArguments = argumentsOf(tokens, type);
    const short = isPath ? withTurbofish(tokens, type) : `<${tokens.display(type)}>`;
    const losesComment = hasCommentWithin(tokens, tokens.range(opener, closer));
    const touchesWord = tokens.end(opener - 1) === tokens.start(opener) && tokens.isWord(opener - 1);
    const needsSpace = touchesWord || (short.startsWith(":") && tokens.tag(opener - 1) === ":");
    this.sites.push({
      start: tokens.start(opener),
      end: tokens.end(name),
      qualifierEnd: tokens.end(closer),
      name: tokens.name(name),
      isCall: following === "(",
      typePath: isPath ? path.segments : [],
      typeWords: wordsIn(tokens, typeArguments),
      hasTypeArguments: typeArguments.some(({ first }) => tokens.tag(first) !== "<lifetime>"),
      traitPath: trait.segments,
      traitWords: wordsIn(tokens, argumentsOf(tokens, { first: keyword + 1, last: closer - 1 })),
      short,
      replacement: losesComment ? undefined : (needsSpace ? " " : "") + short,
      macros,
      isUnderBounds: this.isUnderBounds(itemAt(this.file.outline, opener)),
    });
  }

  private isUnderBounds(item: Item | undefined): boolean {
    if (!item) return false;
    const known =
      this.bounded.get(item) ?? (boundsOtherTypes(this.file.tokens, item) || this.isUnderBounds(item.parent));
    this.bounded.set(item, known);
    return known;
  }
}

/** The `as` of the `<T as Trait>` that opens here, if that is what opens. */
function findAs(tokens: Tokens, opener: number): number | undefined {
  for (let index = opener + 1; ; index = tokens.tag(index) === "<" ? skipAngles(tokens, index) : tokens.next(index)) {
    const tag = tokens.tag(index);
    if (tag === "as") return index;
    if (tag === ">" || tag === "," || tag === ";" || tag === "<end>" || tokens.isCloser(index)) return undefined;
  }
}

/** The generic arguments that end a path. */
export function argumentsOf(tokens: Tokens, { first, last }: Span): Span[] {
  const opener = tokens.findOuter(ANGLE_OR_BANG, first, last);
  return tokens.tag(opener) === "<" ? splitAtCommas(tokens, { first: opener + 1, last: last - 1 }, "types") : [];
}

function wordsIn(tokens: Tokens, spans: readonly Span[]): string[] {
  const words: string[] = [];
  for (const { first, last } of spans)
    for (let index = first; index <= last; index++) if (tokens.isName(index)) words.push(tokens.name(index));
  return words;
}

function withTurbofish(tokens: Tokens, type: Span): string {
  const opener = tokens.findOuter(ANGLE_OR_BANG, type.first, type.last);
  if (tokens.tag(opener) !== "<") return tokens.display(type);
  const path = tokens.display({ first: type.first, last: opener - (tokens.tag(opener - 1) === "::" ? 2 : 1) });
  const list = splitAtCommas(tokens, { first: opener + 1, last: type.last - 1 }, "types");
  return `${path}::<${list.map((argument) => tokens.display(argument)).join(", ")}>`;
}

function boundsOtherTypes(tokens: Tokens, item: Item): boolean {
  if (!item.where) return false;
  const owners = item.parent ? [item, item.parent] : [item];
  const parameters = new Set(owners.flatMap((owner) => readGenerics(tokens, owner).map(({ name }) => name)));
  return splitAtCommas(tokens, { first: item.where.first + 1, last: item.where.last }, "types").some(
    ({ first }) =>
      tokens.tag(first) !== "<lifetime>" && !(parameters.has(tokens.name(first)) && tokens.tag(first + 1) === ":"),
  );
}

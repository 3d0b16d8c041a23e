/** `let` statements whose initializer names the annotated type again. Whether it must have that type is decided later. */
import query from "../../../queries/min-typing.scm";
import {
  hasCommentWithin,
  itemAt,
  readPath,
  skipAngles,
  tagSet,
  type Edit,
  type Fact,
  type Match,
  type QueryNode as Node,
  type Range,
  type SourceFile,
  type Span,
  type TagSet,
  type Tokens,
} from "../../../src/rule-api.js";

/** How the initializer names the type. */
export type Naming =
  /** A literal or a cast. */
  | { readonly form: "exact" }
  /** `x.name::<T>()` */
  | { readonly form: "method"; readonly name: string }
  /** `T { … }` and `T(…)` */
  | { readonly form: "struct" | "tuple" }
  /** `T::name`, called or not; `trait` is that of `<T as Trait>::name`. */
  | { readonly form: "member"; readonly name: string; readonly trait?: readonly string[] };

/** Its range is the annotation's. */
export interface TypedLet extends Range {
  readonly shown: string;
  readonly path: readonly string[];
  readonly naming: Naming;
  /**
   * `complete`: the initializer leaves nothing of the type to inference.
   * `bare`: both are a path without arguments, whose defaults would apply in the annotation only.
   * `missing`: only the annotation has the arguments, and the edits move them.
   */
  readonly arguments: "complete" | "bare" | "missing";
  /** It holds `_`, a lifetime or a macro, so that equal text need not be an equal type. */
  readonly isLoose: boolean;
  /** Empty where a comment is in the way. */
  readonly edits: readonly Edit[];
}

export const typedLetsFact: Fact<TypedLet[]> = {
  name: "typed-lets",
  query,
  focus: letsThatMayRepeat,
  collect: (file, matches) => matches.flatMap((match) => readLet(file, match) ?? []),
};

const RUSTFMT_WIDTH = 100;
const SEMICOLON = tagSet(";");
const TYPE_ENDS = tagSet("=", ";");
const AS = tagSet("as");
const ANGLE = tagSet("<");
const LOOSE = tagSet("_", "<lifetime>", "!");
const INFORMATIVE = tagSet("<ident>", "Self", "<number>");
const RETURNS_ITS_ARGUMENT = new Set(["collect", "sum", "product"]);

function letsThatMayRepeat({ tokens, outline }: SourceFile): number[] {
  const lets: number[] = [];
  for (const at of tokens.all("let")) {
    const colon = at + (tokens.tag(at + 1) === "mut" ? 3 : 2);
    if (tokens.tag(colon) !== ":") continue;
    const equals = findOutsideAngles(tokens, TYPE_ENDS, colon + 1, tokens.count);
    if (tokens.tag(equals) !== "=") continue;
    const type = { first: colon + 1, last: equals - 1 };
    const value = { first: equals + 1, last: tokens.findOuter(SEMICOLON, equals, tokens.count) - 1 };
    if (mayName(tokens, value, type) && itemAt(outline, at)?.mode === "exec") lets.push(at);
  }
  return lets;
}

function mayName(tokens: Tokens, value: Span, type: Span): boolean {
  const head = tokens.tag(value.first) === "<" ? value.first + 1 : value.first;
  const startsWithType = tokens.is(head, tokens.text(type.first)) && tokens.tag(head + 1) !== "!";
  const endsWithCast = tokens.tag(value.last - (type.last - type.first) - 1) === "as";
  const endsWithTurbofish = tokens.tag(value.last - 2) === ">" && tokens.tag(value.last - 1) === "(";
  return (
    startsWithType || endsWithCast || endsWithTurbofish || literalType(tokens, value.last) === tokens.canonical(type)
  );
}

function findOutsideAngles(tokens: Tokens, set: TagSet, from: number, to: number): number {
  let index = from;
  while (index < to && !tokens.isIn(index, set) && !tokens.isCloser(index)) {
    index = tokens.tag(index) === "<" ? skipAngles(tokens, index) : tokens.next(index);
  }
  return Math.min(index, to);
}

function literalType(tokens: Tokens, index: number): string | undefined {
  const text = tokens.text(index);
  switch (tokens.tag(index)) {
    case "true":
    case "false":
      return "bool";
    case "<char>":
      return text.startsWith("b") ? "u8" : "char";
    case "<string>":
      return /^[r"]/.test(text) ? "&str" : undefined;
    case "<number>":
      // In `0x1f32` the `f32` is digits.
      return (text.startsWith("0x") ? /[iu](?:\d+|size)$/ : /[iuf](?:\d+|size)$/).exec(text)?.[0];
    default:
      return undefined;
  }
}

function spanOf(tokens: Tokens, node: Node): Span {
  return { first: tokens.indexAt(node.startIndex), last: tokens.indexAt(node.endIndex - 1) };
}

/** The same for a type and for its spelling in an expression. */
function spelling(tokens: Tokens, span: Span): string {
  return tokens.canonical(span).replaceAll("::<", "<").replaceAll(",>", ">");
}

/** The part of the initializer that stands for a type. `isType` is set where it is read as an annotation would be. */
interface Mention {
  readonly naming: Naming;
  readonly span: Span;
  readonly isType: boolean;
}

function mentionIn(
  tokens: Tokens,
  { cast, struct, path, callee }: Match,
  type: Span,
  value: Span,
): Mention | undefined {
  if (cast) return { naming: { form: "exact" }, span: spanOf(tokens, cast), isType: true };
  if (struct) return mentionInPath(tokens, spanOf(tokens, struct), type, "struct");
  const named = path ?? callee;
  if (!named) {
    const literal = tokens.tag(value.first) === "-" ? value.first + 1 : value.first;
    const agrees = literal === value.last && literalType(tokens, literal) === tokens.canonical(type);
    return agrees ? { naming: { form: "exact" }, span: type, isType: true } : undefined;
  }
  const span = spanOf(tokens, named);
  const target = named.type === "generic_function" ? named.childForFieldName("function") : named;
  if (target?.type === "identifier" || target?.type === "scoped_identifier") {
    return mentionInPath(tokens, span, type, "tuple");
  }
  if (target?.type !== "field_expression") return undefined;
  const method = spanOf(tokens, target).last;
  const name = tokens.name(method);
  if (method === span.last || !RETURNS_ITS_ARGUMENT.has(name)) return undefined;
  return { naming: { form: "method", name }, span: { first: method + 3, last: span.last - 1 }, isType: true };
}

function mentionInPath(tokens: Tokens, path: Span, type: Span, form: "struct" | "tuple"): Mention | undefined {
  if (tokens.tag(path.first) === "<") return qualifiedMention(tokens, path);
  const { segments } = readPath(tokens, path.first, "expression");
  if (segments.length === readPath(tokens, type.first, "type").segments.length) {
    return { naming: { form }, span: path, isType: false };
  }
  let name = path.first;
  for (
    let index = name;
    index <= path.last;
    index = tokens.tag(index) === "<" ? skipAngles(tokens, index) : index + 1
  ) {
    if (tokens.isWord(index)) name = index;
  }
  return {
    naming: { form: "member", name: tokens.name(name) },
    span: { first: path.first, last: name - 2 },
    isType: false,
  };
}

function qualifiedMention(tokens: Tokens, { first }: Span): Mention | undefined {
  const end = skipAngles(tokens, first);
  const [name, ...further] = readPath(tokens, end + 1, "expression").segments;
  if (name === undefined || further.length > 0) return undefined;
  const as = findOutsideAngles(tokens, AS, first + 1, end - 1);
  const span = { first: first + 1, last: as - 1 };
  if (as < end - 1) {
    return { naming: { form: "member", name, trait: readPath(tokens, as + 1, "type").segments }, span, isType: true };
  }
  return { naming: { form: "member", name }, span, isType: true };
}

function readLet(file: SourceFile, match: Match): TypedLet | undefined {
  const { tokens } = file;
  const { statement, annotation, value } = match;
  if (!statement || !annotation || !value || statement.hasError) return undefined;
  const type = spanOf(tokens, annotation);
  // Otherwise ghost text was erased from around the annotation.
  if (tokens.tag(type.first - 1) !== ":" || tokens.tag(type.last + 1) !== "=") return undefined;
  const mention = mentionIn(tokens, match, type, spanOf(tokens, value));
  if (!mention) return undefined;
  const { segments, end } = readPath(tokens, type.first, "type");
  const angle = tokens.findOuter(ANGLE, type.first, type.last + 1);
  const written = spelling(tokens, mention.span);
  const isRepeated = written === spelling(tokens, type);
  const holds = (set: TagSet, from: number): boolean => tokens.find(set, from, type.last + 1) <= type.last;
  const hasOwnTurbofish = mention.naming.form === "member" && tokens.tag(mention.span.last + 3) === "::";
  const lacksArguments =
    !mention.isType &&
    !hasOwnTurbofish &&
    written === spelling(tokens, { first: type.first, last: angle - 1 }) &&
    holds(INFORMATIVE, angle);
  if (!isRepeated && !lacksArguments) return undefined;
  const turbofish = isRepeated ? "" : `::${tokens.display({ first: angle, last: type.last })}`;
  const isComplete = mention.isType || angle <= type.last;
  return {
    start: tokens.start(type.first),
    end: tokens.end(type.last),
    shown: tokens.display(type),
    path: end > type.last ? segments : [],
    naming: mention.naming,
    arguments: isRepeated ? (isComplete ? "complete" : "bare") : "missing",
    isLoose: holds(LOOSE, type.first),
    edits: editsFor(file, type, statement.endIndex, insertionAt(tokens.end(mention.span.last), turbofish)),
  };
}

function insertionAt(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}

/** Drops the annotation, and brings up an initializer that rustfmt had pushed to the next line and that now fits. */
function editsFor({ tokens, lines }: SourceFile, type: Span, statementEnd: number, insertion: Edit): Edit[] {
  const [nameEnd, valueStart] = [tokens.end(type.first - 2), tokens.start(type.last + 2)];
  const hasComment = (start: number, end: number): boolean => hasCommentWithin(tokens, { start, end });
  if (hasComment(nameEnd, tokens.end(type.last))) return [];
  const width = lines.position(nameEnd).column - 1 + " = ".length + statementEnd - valueStart + insertion.text.length;
  const isOneLine = lines.lineOf(valueStart) === lines.lineOf(statementEnd);
  const removal =
    isOneLine && width <= RUSTFMT_WIDTH && !hasComment(nameEnd, valueStart)
      ? { start: nameEnd, end: valueStart, text: " = " }
      : { start: nameEnd, end: tokens.end(type.last), text: "" };
  return insertion.text === "" ? [removal] : [removal, insertion];
}

/** Reading the conditions of a contract. */
import {
  hasMeta,
  isLiterallyFalse,
  splitAtCommas,
  tagSet,
  withoutDecoration,
  type Item,
  type Span,
  type Tag,
  type Tokens,
} from "../../../src/rule-api.js";

const AND = tagSet("&&", "&&&");
const CONDITIONALS = tagSet("if", "match");
/** With any of these beside it, a `&&` is not the outermost operator. */
const LOOSER = tagSet("||", "|||", "==>", "<==", "<==>", "|", ";", "..", "..=");

/** The conditions in an item's clauses of one kind, with conjunctions taken apart. */
export function conditionsIn(tokens: Tokens, { clauses }: Item, keyword: Tag): Span[] {
  return clauses
    .filter((clause) => clause.keyword === keyword)
    .flatMap(({ first, last }) => splitAtCommas(tokens, { first: first + 1, last }, "expressions"))
    .flatMap((condition) => conjunctsOf(tokens, withoutDecoration(tokens, condition)));
}

function conjunctsOf(tokens: Tokens, span: Span): Span[] {
  const end = span.last + 1;
  const isConditional = tokens.findOuter(CONDITIONALS, span.first, end) < end;
  if (isConditional || tokens.findOuter(LOOSER, span.first, end) < end) return [span];
  const parts: Span[] = [];
  for (let first = span.first; first < end;) {
    const operator = tokens.findOuter(AND, first, end);
    if (operator > first) parts.push(withoutDecoration(tokens, { first, last: operator - 1 }));
    first = operator + 1;
  }
  return parts;
}

export function falseCondition(tokens: Tokens, item: Item, keyword: Tag): Span | undefined {
  return conditionsIn(tokens, item, keyword).find((condition) => isLiterallyFalse(tokens, condition));
}

export function isLiterallyTrue(tokens: Tokens, { first, last }: Span): boolean {
  return first === last && tokens.tag(first) === "true";
}

/** Whether the item is a method of a trait impl, and so has its trait's contract too. */
export function inheritsContract({ parent }: Item): boolean {
  return parent?.kind === "impl" && parent.target !== undefined;
}

/** Whether Verus takes the item's contract without looking at a body. */
export function isAssumed({ kind, modifiers, attributes }: Item): boolean {
  if (kind === "assume-specification" || modifiers.includes("axiom")) return true;
  return hasMeta(attributes, "verifier::external_body") || hasMeta(attributes, "verifier::external_fn_specification");
}

/** A function whose body Verus checks. */
export function hasCheckedBody(item: Item): boolean {
  return item.kind === "fn" && item.verified && item.body >= 0 && !isAssumed(item);
}

export function hasClause({ clauses }: Item, ...keywords: Tag[]): boolean {
  return clauses.some(({ keyword }) => keywords.includes(keyword));
}

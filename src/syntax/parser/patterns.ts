import { tagSet } from "../tags.js";
import type { FieldPattern, Pattern } from "../tree/patterns.js";
import { outerAttributes } from "./attributes.js";
import type { Cursor } from "./cursor.js";
import { atMacroArguments, macroCall, repetition } from "./macros.js";
import { atLiteral, literal } from "./operands.js";
import { anyName, atPath, fieldName, lifetime, name, path } from "./paths.js";
import { block } from "./statements.js";

const RANGES = tagSet("..", "..=", "...");
const AFTER_PATH_START = tagSet("::", "(", "{", "..", "..=", "...");

/** With alternatives, as in a `let` or a match arm. */
export function pattern(p: Cursor): Pattern {
  const first = p.position;
  const hasLeadingBar = p.eat("|");
  const head = singlePattern(p);
  if (!hasLeadingBar && !p.at("|")) return head;
  const patterns = [head];
  while (p.eat("|")) patterns.push(singlePattern(p));
  return p.finish(first, { kind: "or-pattern", patterns });
}

/** Without alternatives, as for a parameter. */
export function singlePattern(p: Cursor): Pattern {
  return p.nested(anyPattern, undefined);
}

function anyPattern(p: Cursor): Pattern {
  const first = p.position;
  const tag = p.peek();
  if (tag === "&" || tag === "&&" || tag === "&&&") return referencePattern(p);
  if (tag === "(") return tuplePattern(p);
  if (p.atRepetition()) return repetition(p);
  if (p.eat("_")) return p.finish(first, { kind: "wildcard-pattern" });
  if (p.atAny(RANGES)) return rangePattern(p, first, undefined);
  if (p.atWord("box") && (p.atName(1) || p.atOpener(1) || p.peek(1) === "ref" || p.peek(1) === "mut")) {
    p.position++;
    return p.finish(first, { kind: "box-pattern", pattern: singlePattern(p) });
  }
  if (atBinding(p)) return bindingPattern(p);
  if (tag === "[" && !atPath(p)) return p.finish(first, { kind: "slice-pattern", patterns: p.groupList(pattern) });
  const head = constant(p) ?? p.missing("a pattern");
  if (p.atAny(RANGES)) return rangePattern(p, first, head);
  if (head.kind !== "path") return head;
  if (atMacroArguments(p)) return macroCall(p, head);
  if (p.at("(")) return p.finish(first, { kind: "tuple-pattern", path: head, patterns: p.groupList(pattern) });
  return p.at("{") ? p.finish(first, { kind: "struct-pattern", path: head, fields: p.groupList(fieldPattern) }) : head;
}

function atBinding(p: Cursor): boolean {
  if (p.at("ref") || p.at("mut")) return true;
  const isMacro = p.peek(1) === "!" && p.atOpener(2);
  return (p.atName() || p.at("self")) && !p.atAny(AFTER_PATH_START, 1) && !isMacro;
}

function bindingPattern(p: Cursor): Pattern {
  const first = p.position;
  const isReference = p.eat("ref");
  const isMutable = p.eat("mut");
  const own = p.at("self") ? anyName(p) : name(p);
  const inner = p.eat("@") ? singlePattern(p) : undefined;
  return p.finish(first, { kind: "binding-pattern", isReference, isMutable, name: own, pattern: inner });
}

/** What can be an end of a range. */
function constant(p: Cursor): Pattern | undefined {
  if (atLiteral(p) || p.at("-")) return literal(p);
  if (p.at("const") && p.peek(1) === "{") return block(p, p.position++, undefined, "const");
  return atPath(p) ? path(p, "expression") : undefined;
}

function rangePattern(p: Cursor, first: number, from: Pattern | undefined): Pattern {
  p.position++;
  const to = constant(p);
  return p.finish(first, from || to ? { kind: "range-pattern", from, to } : { kind: "rest-pattern" });
}

/** The lexer joins `&&` and `&&&`, which here are two or three references. */
function referencePattern(p: Cursor): Pattern {
  const first = p.position;
  const count = p.peek().length;
  p.position++;
  // Only `&'a self` has one.
  lifetime(p);
  const isMutable = p.eat("mut");
  let result = p.finish<Pattern>(first, { kind: "reference-pattern", isMutable, pattern: singlePattern(p) });
  for (let outer = 1; outer < count; outer++)
    result = p.finish(first, { kind: "reference-pattern", isMutable: false, pattern: result });
  return result;
}

function tuplePattern(p: Cursor): Pattern {
  const first = p.position;
  const patterns = p.groupList(pattern);
  const [only] = patterns;
  const isTuple = !only || patterns.length > 1 || only.kind === "rest-pattern" || p.tokens.tag(only.last + 1) === ",";
  return p.finish(
    first,
    isTuple ? { kind: "tuple-pattern", path: undefined, patterns } : { kind: "parenthesized-pattern", pattern: only },
  );
}

function fieldPattern(p: Cursor): FieldPattern {
  const first = p.position;
  const attributes = outerAttributes(p);
  const own = p.peek(p.at("$") ? 2 : 1) === ":" ? fieldName(p) : undefined;
  if (own) p.expect(":");
  return p.finish(first, { kind: "field-pattern", attributes, name: own, pattern: pattern(p) });
}

/** Fills in an item from its keyword to its end, without entering its body. */
import { skipAngles, typePath } from "../shapes.js";
import { tagSet, type TagSet } from "../tags.js";
import type { Span, Tokens } from "../tokens.js";
import { FUNCTION, FUNCTION_CLAUSE_STARTS, readAttributeClauses, readClauses } from "./clauses.js";
import { nameEnd } from "./header.js";
import type { Item } from "./model.js";

const SEMICOLON = tagSet(";");
const NOTHING = tagSet();
const FOR = tagSet("for");
const EQUALS = tagSet("=");
const CONST_TYPE_ENDS = tagSet("=", "ensures");
const BEFORE_TYPE_NAME = tagSet("::", "->", ":", "&", "$", "+");
const NEXT_ITEM = tagSet("struct", "enum", "trait", "mod", "pub", "static", "let");

/** Returns false if the item has neither a body nor a `;`. Either way `item.last` is the last token read. */
export function readSignature(tokens: Tokens, item: Item, limit: number): boolean {
  const end = Math.min(readUpToBody(tokens, item, limit), limit);
  const isMacro = item.kind === "macro-call" || item.kind === "macro-rules";
  if (end < limit && (isMacro ? tokens.isOpener(end) : tokens.tag(end) === "{")) {
    item.body = end;
    item.last = tokens.partner(end);
    if (tokens.tag(end) !== "{" && tokens.tag(item.last + 1) === ";") item.last++;
    return true;
  }
  const terminated = end < limit && tokens.tag(end) === ";";
  item.last = terminated ? end : Math.max(item.keyword, end - 1);
  return terminated;
}

function readUpToBody(tokens: Tokens, item: Item, limit: number): number {
  const { keyword } = item;
  switch (item.kind) {
    case "fn":
      return readCallable(tokens, item, readGenerics(tokens, item, readName(tokens, item, keyword + 1)), limit);
    case "assume-specification":
      return readCallable(tokens, item, readAssumedTarget(tokens, item), limit);
    case "impl":
      return readImpl(tokens, item, limit);
    case "const":
    case "static":
      return readConstant(tokens, item, limit);
    case "use":
    case "broadcast-use": {
      const first = item.kind === "use" ? keyword + 1 : keyword + 2;
      const end = tokens.findOuter(SEMICOLON, first, limit);
      item.target = { first, last: end - 1 };
      return end;
    }
    case "extern-crate":
      item.nameToken = keyword + 2;
      item.name = tokens.name(keyword + 2);
      return tokens.findOuter(SEMICOLON, keyword, limit);
    case "global":
      return tokens.findOuter(SEMICOLON, keyword, limit);
    case "extern-block":
      return skipType(tokens, keyword + 1, limit, NOTHING);
    case "broadcast-group":
      return readName(tokens, item, keyword + 2);
    case "macro-call":
      item.name = tokens.name(keyword);
      return keyword + 2;
    case "macro-rules": {
      if (tokens.tag(keyword) === "macro_rules") return readName(tokens, item, keyword + 2);
      const end = readName(tokens, item, keyword + 1);
      return tokens.tag(end) === "(" ? tokens.next(end) : end;
    }
    default:
      return readDeclaration(tokens, item, limit);
  }
}

function readName(tokens: Tokens, item: Item, first: number): number {
  const end = nameEnd(tokens, first);
  if (end < 0) return first;
  item.nameToken = first;
  item.name = end === first + 1 ? tokens.name(first) : tokens.canonical({ first, last: end - 1 });
  return end;
}

function readGenerics(tokens: Tokens, item: Item, index: number): number {
  if (tokens.tag(index) !== "<") return index;
  const end = skipAngles(tokens, index);
  item.generics = { first: index + 1, last: end - 2 };
  return end;
}

/** Steps over types and bounds, up to a body, a `;`, a `where`, one of `stops`, or what must be the next item. */
function skipType(tokens: Tokens, from: number, limit: number, stops: TagSet): number {
  let index = from;
  while (index < limit) {
    const tag = tokens.tag(index);
    if (tag === ";" || tag === "where" || tokens.isCloser(index) || tokens.isIn(index, NEXT_ITEM)) return index;
    if (tag === "{" && !(tokens.tag(index - 1) === "!" && tokens.isName(index - 2))) return index;
    if (tag === "fn" && tokens.isName(index + 1)) return index;
    if (tokens.isIn(index, stops) && !(tokens.isName(index) && tokens.isIn(index - 1, BEFORE_TYPE_NAME))) return index;
    index = tag === "<" ? skipAngles(tokens, index) : tokens.next(index);
  }
  return limit;
}

function readWhere(tokens: Tokens, item: Item, index: number, limit: number, stops: TagSet): number {
  if (tokens.tag(index) !== "where") return index;
  const end = skipType(tokens, index + 1, limit, stops);
  item.where = { first: index, last: end - 1 };
  return end;
}

function readCallable(tokens: Tokens, item: Item, from: number, limit: number): number {
  let index = from;
  if (tokens.tag(index) === "(") {
    item.params = index;
    index = tokens.next(index);
  }
  const typeEnd = skipType(tokens, index, limit, FUNCTION_CLAUSE_STARTS);
  if (tokens.tag(index) === "->") item.type = { first: index + 1, last: typeEnd - 1 };
  index = readWhere(tokens, item, typeEnd, limit, FUNCTION_CLAUSE_STARTS);
  return readContract(tokens, item, index, limit);
}

function readContract(tokens: Tokens, item: Item, index: number, limit: number): number {
  const clauses = readClauses(tokens, index, limit, FUNCTION);
  const last = clauses.at(-1);
  item.clauses =
    item.attributes.length === 0 ? clauses : [...readAttributeClauses(tokens, item.attributes, FUNCTION), ...clauses];
  return last ? last.last + 1 : index;
}

function readAssumedTarget(tokens: Tokens, item: Item): number {
  const bracket = readGenerics(tokens, item, item.keyword + 1);
  if (tokens.tag(bracket) !== "[") return bracket;
  item.target = tokens.inside(bracket);
  item.name = tokens.canonical(item.target);
  return tokens.next(bracket);
}

function readImpl(tokens: Tokens, item: Item, limit: number): number {
  const first = readGenerics(tokens, item, item.keyword + 1);
  let end = skipType(tokens, first, limit, FOR);
  let type: Span = { first, last: end - 1 };
  if (end < limit && tokens.tag(end) === "for") {
    item.target = type;
    const typeFirst = end + 1;
    end = skipType(tokens, typeFirst, limit, NOTHING);
    type = { first: typeFirst, last: end - 1 };
  }
  item.type = type;
  item.name = typePath(tokens, type).at(-1) ?? tokens.canonical(type);
  return readWhere(tokens, item, end, limit, NOTHING);
}

function readConstant(tokens: Tokens, item: Item, limit: number): number {
  const qualified = tokens.tag(item.keyword + 1) === "mut" || tokens.tag(item.keyword + 1) === "ref";
  const colon = readName(tokens, item, item.keyword + (qualified ? 2 : 1));
  const typeEnd = skipType(tokens, colon, limit, CONST_TYPE_ENDS);
  item.type = { first: colon + 1, last: typeEnd - 1 };
  const index = readContract(tokens, item, typeEnd, limit);
  if (tokens.tag(index) !== "=") return index;
  const end = tokens.findOuter(SEMICOLON, index, limit);
  item.value = { first: index + 1, last: end - 1 };
  return end;
}

/** Modules, traits, data types and aliases. */
function readDeclaration(tokens: Tokens, item: Item, limit: number): number {
  let index = readGenerics(tokens, item, readName(tokens, item, item.keyword + 1));
  if (tokens.tag(index) === "(") {
    item.params = index;
    index = tokens.next(index);
  }
  const boundsEnd = skipType(tokens, index, limit, EQUALS);
  if (tokens.tag(index) === ":") item.target = { first: index + 1, last: boundsEnd - 1 };
  index = readWhere(tokens, item, boundsEnd, limit, EQUALS);
  if (tokens.tag(index) !== "=") return index;
  const end = skipType(tokens, index + 1, limit, NOTHING);
  item.type = { first: index + 1, last: end - 1 };
  return readWhere(tokens, item, end, limit, NOTHING);
}

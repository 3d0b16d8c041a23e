/** Turns the uses of a free function into uses of the method that replaces it. */
import {
  append,
  commentsWithin,
  definitionsOf,
  isFound,
  lex,
  onlyDefinition,
  ownLineStart,
  pathStart,
  resolverOf,
  type Codebase,
  type Definition,
  type Edit,
  type Impl,
  type ImportLeaf,
  type Tokens,
} from "../../../../src/rule-api.js";
import { callersOf, canBeEdited, type Caller } from "./callers.js";
import { fullPath, importTrait, isNameInScope } from "./naming.js";

interface ImportSite {
  readonly item: Definition;
  readonly leaf: ImportLeaf;
}

const lexedCallers = (): Map<Definition, Tokens> => new Map();

/** All the edits, or undefined if any use cannot be rewritten. */
export function redirectUses(codebase: Codebase, free: Definition, method: Definition, impl: Impl): Edit[] | undefined {
  const callers = codebase.shared(callersOf).of(free);
  if (!callers?.every((caller) => caller.isCertain && caller.call.certain.length === 1 && canBeEdited(caller)))
    return undefined;
  const trait = impl.trait && onlyDefinition(impl.trait);
  if (impl.trait && !trait) return undefined;
  const texts = codebase.shared(lexedCallers);
  const parts = callers.flatMap((caller) => {
    const { file, symbol } = caller.owner;
    const tokens = texts.get(caller.owner) ?? lex(file.text.slice(symbol.start, symbol.end));
    texts.set(caller.owner, tokens);
    return [rewriteCall(codebase, caller, tokens, method, impl), trait ? importTrait(codebase, caller, trait) : []];
  });
  for (const site of importsOf(codebase, free)) parts.push(removeImport(codebase, site));
  return parts.every((edits) => edits !== undefined) ? parts.flat() : undefined;
}

/** `tokens` are those of the calling item alone. Only the text around the arguments changes, so calls may nest. */
function rewriteCall(
  codebase: Codebase,
  caller: Caller,
  tokens: Tokens,
  method: Definition,
  impl: Impl,
): Edit[] | undefined {
  const { file, symbol } = caller.owner;
  const name = tokens.indexAt(caller.call.start - symbol.start);
  const first = pathStart(tokens, name);
  const replace = (from: number, to: number, text: string): Edit[] | undefined =>
    commentsWithin(tokens, { start: from, end: to }).length > 0
      ? undefined
      : [{ path: file.path, start: symbol.start + from, end: symbol.start + to, text }];
  // Type arguments would belong elsewhere, and `S { f }` names a field too.
  if (tokens.tag(name + 1) === "::" || isFieldShorthand(tokens, first, name)) return undefined;

  const place = method.symbol.receiver === undefined ? undefined : receiverPlace(tokens, name + 1);
  if (place) {
    const after = place.last + 1;
    const end = tokens.tag(after) === "," ? after + 1 : after;
    const isOnOneLine = !tokens.source.slice(tokens.end(after), tokens.start(end)).includes("\n");
    const to = end === after ? tokens.start(after) : isOnOneLine ? tokens.start(end) : tokens.end(after);
    const edits = replace(tokens.start(first), to, `${tokens.canonical(place)}.${method.symbol.name}(`);
    if (edits) return edits;
  }
  const type = typeName(codebase, caller, impl);
  return type === undefined
    ? undefined
    : replace(tokens.start(first), tokens.end(name), `${type}::${method.symbol.name}`);
}

function isFieldShorthand(tokens: Tokens, first: number, name: number): boolean {
  if (first !== name || ![",", "}"].includes(tokens.tag(name + 1))) return false;
  let index = name - 1;
  while (index >= 0 && !tokens.isOpener(index)) index = Math.min(index, tokens.partner(index)) - 1;
  return tokens.tag(index) === "{" && ["{", ","].includes(tokens.tag(name - 1));
}

/** The first argument without its borrow, if it is a variable or a field of one. */
function receiverPlace(tokens: Tokens, opener: number): { first: number; last: number } | undefined {
  if (tokens.tag(opener) !== "(") return undefined;
  let first = opener + 1;
  if (tokens.tag(first) === "&") first += tokens.tag(first + 1) === "mut" ? 2 : 1;
  if (!tokens.isName(first) && tokens.tag(first) !== "self") return undefined;
  let last = first;
  while (tokens.tag(last + 1) === "." && (tokens.isName(last + 2) || tokens.tag(last + 2) === "<number>")) last += 2;
  return tokens.tag(last + 1) === "," || tokens.tag(last + 1) === ")" ? { first, last } : undefined;
}

function typeName(codebase: Codebase, caller: Caller, impl: Impl): string | undefined {
  const type = onlyDefinition(impl.type);
  if (type) return isNameInScope(codebase, caller, type) ? type.symbol.name : fullPath(codebase, caller, type);
  const [path, ...others] = impl.type.externalPaths;
  if (impl.type.status !== "external" || path?.[0] !== "std" || others.length > 0) return undefined;
  return path[1] === "primitive" ? path.at(-1) : `::${path.join("::")}`;
}

/** The imports by name, under the name that their path ends in. */
function importsByName(codebase: Codebase): Map<string | undefined, ImportSite[]> {
  const sites = new Map<string | undefined, ImportSite[]>();
  for (const item of codebase.shared(definitionsOf).all) {
    for (const leaf of item.symbol.kind === "use" ? (item.symbol.leaves ?? []) : []) {
      if (leaf.form === "name") append(sites, leaf.path.at(-1), { item, leaf });
    }
  }
  return sites;
}

function importsOf(codebase: Codebase, free: Definition): ImportSite[] {
  const resolver = codebase.shared(resolverOf);
  const sites: ImportSite[] = [];
  const names = new Set([free.symbol.name]);
  // A set's iterator also visits what is added on the way.
  for (const name of names) {
    for (const site of codebase.shared(importsByName).get(name) ?? []) {
      if (!resolver.resolveImport(site.item.file, site.leaf, "value").definitions.includes(free)) continue;
      sites.push(site);
      names.add(site.leaf.alias ?? name);
    }
  }
  return sites;
}

function removeImport(codebase: Codebase, { item: { file, symbol }, leaf }: ImportSite): Edit[] | undefined {
  const resolver = codebase.shared(resolverOf);
  const importsMore = (["type", "macro"] as const).some((space) => isFound(resolver.resolveImport(file, leaf, space)));
  const { text, path } = file;
  if (importsMore || symbol.inMacro || lex(text.slice(symbol.start, symbol.end)).comments.length > 0) return undefined;
  if (symbol.leaves?.length !== 1) {
    const comma = /^\s*,\s*/.exec(text.slice(leaf.end, symbol.end))?.[0] ?? "";
    return [{ path, start: leaf.start, end: leaf.end + comma.length, text: "" }];
  }
  const start = ownLineStart(text, symbol.start);
  const lineEnd = /^[ \t]*\r?\n/.exec(text.slice(symbol.end, symbol.end + 200))?.[0];
  if (start === undefined || lineEnd === undefined) return [{ path, start: symbol.start, end: symbol.end, text: "" }];
  // A doc comment above it would pass to the next item.
  const above = text.slice(text.lastIndexOf("\n", start - 2) + 1, start).trim();
  if (above.startsWith("///") || above.endsWith("*/")) return undefined;
  return [{ path, start, end: symbol.end + lineEnd.length, text: "" }];
}

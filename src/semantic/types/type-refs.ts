/** Questions about a type or bound that the symbols hold as canonical text. The parser reads the text again. */
import { lex } from "../../syntax/lexer.js";
import { parseAt } from "../../syntax/parser/parse.js";
import { type } from "../../syntax/parser/types.js";
import type { Range } from "../../syntax/tokens.js";
import type { Path } from "../../syntax/tree/base.js";
import type { Node } from "../../syntax/tree/nodes.js";
import type { Type } from "../../syntax/tree/types.js";
import { visit } from "../../syntax/tree/visit.js";
import type { TypeRef } from "../symbols/symbol.js";

/** The types in a text. What stands between them, such as the `?` of a bound, is passed over. */
export function typesIn(text: string): Type[] {
  const tokens = lex(text);
  return parseAt({ tokens, first: 0, limit: tokens.count, isVerus: true }, (p) => {
    const types: Type[] = [];
    while (!p.atEnd()) {
      const found = type(p);
      if (found.last >= found.first) types.push(found);
      else p.position++;
    }
    return types;
  });
}

/** Every node of the text's types in source order, with offsets into the text. */
export function typeNodes(text: string): Node[] {
  const nodes: Node[] = [];
  for (const root of typesIn(text)) visit(root, (node) => nodes.push(node));
  return nodes;
}

/** The paths that name types and traits, without those that start with `<T as Trait>`. */
export function typePaths(text: string): Path[] {
  return typeNodes(text).filter((node): node is Path => node.kind === "path" && !node.qualifier);
}

export function withoutReferences(outer: Type): Type {
  let inner = outer;
  while (inner.kind === "reference-type") inner = inner.type;
  return inner;
}

/** Whether the type is its path, and not a reference, pointer or trait object that leads to it. */
export function isByValue({ path, text }: TypeRef): boolean {
  return path.length > 0 && !/^(?:[&*]|dyn |impl )/.test(text);
}

/** The generic arguments of the path that names the type or trait, without lifetimes. */
export function typeArguments({ path, text }: TypeRef): string[] {
  const named = path.length > 0 && text.includes("<") ? typePaths(text)[0] : undefined;
  const written = named?.segments.flatMap((segment) => segment.arguments) ?? [];
  return written.filter(({ kind }) => kind !== "lifetime").map(({ start, end }) => text.slice(start, end));
}

/** The ranges must be in order, and must not overlap. */
export function withReplacements(text: string, replacements: readonly (Range & { readonly text: string })[]): string {
  const pieces = replacements.map((each, index) => text.slice(replacements[index - 1]?.end, each.start) + each.text);
  return pieces.join("") + text.slice(replacements.at(-1)?.end);
}

/** Replaces type parameters, or `Self`, wherever they start a path. */
export function substitute(text: string, replacements: ReadonlyMap<string, string>): string {
  if (![...replacements.keys()].some((name) => text.includes(name))) return text;
  const edits = typePaths(text).flatMap(({ isGlobal, segments: [head] }) => {
    const replacement = head && !isGlobal ? replacements.get(head.name) : undefined;
    if (!head || replacement === undefined) return [];
    return { start: head.start, end: text.indexOf(head.name, head.start) + head.name.length, text: replacement };
  });
  return withReplacements(text, edits);
}

/** Whether `part` is one whole type within `text`, and not the start or end of a longer path. */
export function containsType(text: string, part: string): boolean {
  const isPart = ({ kind, start, end }: Node): boolean => kind !== "path-segment" && text.slice(start, end) === part;
  return text.includes(part) && typeNodes(text).some(isPart);
}

/** Canonical text with its usual spaces put back, for messages. */
export function readable(text: string): string {
  return text.replace(/[,;]/g, "$& ").replace(/->|[+=]/g, " $& ");
}

/** The names in an item's fixed text, whose meaning a proof may not change either. */
import type { Item } from "../../syntax/outline/model.js";
import { isMacroCall, isPathSegment, readPath } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet, type Tag } from "../../syntax/tags.js";
import type { Tokens } from "../../syntax/tokens.js";
import { append } from "../../common/append.js";
import { findSites } from "../holes/find.js";
import { fixedText, type Piece } from "./fixed-text.js";
import { spanOfSite } from "./holes.js";
import { partsOf } from "./parts.js";

export interface PathUse {
  readonly segments: readonly string[];
  readonly token: number;
  /** Where its name is looked up. */
  readonly scopeToken: number;
  /** A variable hides functions, but its binding would become a pattern if a constant took its name. */
  readonly role: "macro" | "variable" | "item";
  readonly isSpec: boolean;
}

export interface MemberUse {
  readonly name: string;
  readonly token: number;
  readonly isSpec: boolean;
}

export interface Mentions {
  readonly paths: PathUse[];
  /** Methods and associated items, with those that operators stand for in spec code. */
  readonly members: MemberUse[];
}

// prettier-ignore
const OPERATOR_METHODS: Partial<Record<Tag, string>> = {
  "@": "view", "[": "spec_index", "+": "spec_add", "-": "spec_sub", "*": "spec_mul", "/": "spec_euclidean_div",
  "%": "spec_euclidean_mod", "<": "spec_lt", "<=": "spec_le", ">": "spec_gt", has: "spec_has",
};
const BEFORE_BINDING = tagSet("let", "mut", "ref", "for", "|", "ghost", "tracked");
const AFTER_BINDING = tagSet(":", "=>", "in");

function assumptionsByItem(file: SourceFile): Map<Item | undefined, Piece[][]> {
  const assumptions = new Map<Item | undefined, Piece[][]>();
  for (const site of file.shared(findSites)) {
    if (site.kind === "assume")
      append(assumptions, site.item, fixedText(file, spanOfSite(file, site), { keepsFirst: true }));
  }
  return assumptions;
}

export function mentionsOf(file: SourceFile, item: Item): Mentions {
  const { tokens } = file;
  const { signature, contract, body } = partsOf(file, item);
  const assumed = file.shared(assumptionsByItem).get(item)?.flat() ?? [];
  const variables = variablesIn(tokens, [...signature, ...contract, ...body, ...assumed]);
  if (item.type && tokens.tag(item.type.first + 2) === ":") variables.add(tokens.name(item.type.first + 1));
  const mentions: Mentions = { paths: [], members: [] };
  const read = (pieces: readonly Piece[], isSpec: boolean, scopeToken?: number): void => {
    for (const { token, text } of pieces) {
      const operator = isSpec ? OPERATOR_METHODS[tokens.tag(token)] : undefined;
      if (operator) mentions.members.push({ name: operator, token, isSpec });
      if (!isPathSegment(tokens, token) || !tokens.is(token, text) || token === item.nameToken) continue;
      const before = tokens.tag(token - 1);
      const isMember =
        before === "::" ? isPathSegment(tokens, token - 2) || tokens.tag(token - 2) === ">" : before === ".";
      if (isMember) {
        const isField = before === "." && tokens.tag(token + 1) !== "(" && tokens.tag(token + 1) !== "::";
        if (!isField) mentions.members.push({ name: tokens.name(token), token, isSpec });
      } else if (before !== "$" && tokens.tag(token - 1) !== "is") {
        const { segments, end } = readPath(tokens, before === "::" ? token - 1 : token, "expression");
        const isVariable = end === token + 1 && tokens.tag(end) !== "(" && (variables.has(text) || text === "self");
        const role = isMacroCall(tokens, end - 1) ? "macro" : isVariable ? "variable" : "item";
        mentions.paths.push({ segments, token, scopeToken: scopeToken ?? token, role, isSpec });
      }
    }
  };
  read(signature, item.kind === "fn" || item.mode !== "exec");
  // Verus expands a contract inside the body, where the items and imports at the top of that body are in scope.
  read(contract, true, item.body >= 0 ? item.body : undefined);
  read(body, item.mode !== "exec");
  read(assumed, true);
  return mentions;
}

function variablesIn(tokens: Tokens, pieces: readonly Piece[]): Set<string> {
  const isBinding = (token: number): boolean => {
    const inPattern = tokens.tag(token + 1) === ")" && ["=>", "="].includes(tokens.tag(token + 2));
    return tokens.isIn(token - 1, BEFORE_BINDING) || tokens.isIn(token + 1, AFTER_BINDING) || inPattern;
  };
  return new Set(pieces.flatMap(({ token, text }) => (/^[\p{Ll}_]/u.test(text) && isBinding(token) ? text : [])));
}

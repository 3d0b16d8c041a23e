/** The names in the parts of an item that a proof may not change, whose meaning it may not change either. */
import { append } from "../../common/append.js";
import { meaningOf } from "../../semantic/calls/operators.js";
import { findMeta } from "../../syntax/attributes.js";
import type { Item } from "../../syntax/outline/model.js";
import { itemAt } from "../../syntax/outline/navigate.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet } from "../../syntax/tags.js";
import type { Node } from "../../syntax/tree/nodes.js";
import { isInherentImpl, isMacro, partsOf } from "../comparison/parts.js";
import { assertsIn } from "./asserts.js";
import type { Edit } from "./edit.js";
import { parentsIn, surroundingsIn, variablesByUse } from "./surroundings.js";

export interface Mention {
  readonly token: number;
  /** A `claim` is a contract, a spec body, an assumption or a kept assert. */
  readonly part: "signature" | "claim" | "code";
}

export interface PathUse extends Mention {
  readonly segments: readonly string[];
  /** The offset at which its name is looked up. */
  readonly scope: number;
  /** A `variable` is a binding, which would become a pattern if a constant took its name. */
  readonly role: "macro" | "variable" | "item";
}

/** A method or associated item, or the method that an operator stands for in spec code. */
export interface MemberUse extends Mention {
  readonly name: string;
}

export interface Mentions {
  readonly paths: PathUse[];
  readonly members: MemberUse[];
}

const ASSUME = tagSet("assume");
// prettier-ignore
const SPEC_METHODS: Partial<Record<string, string>> = {
  "<": "spec_lt", "<=": "spec_le", ">": "spec_gt", ">=": "spec_ge", "/": "spec_euclidean_or_real_div", "%": "spec_euclidean_mod",
  has: "spec_has", "!has": "spec_has",
};

export function mentionsOf(edit: Edit, file: SourceFile, item: Item): Mentions {
  const { signature, contract, body } = partsOf(file, item);
  const assumes = file.has(ASSUME, item)
    ? [...parentsIn(file, item).keys()].filter(({ kind }) => kind === "assume")
    : [];
  const statements = [...assumes, ...(edit.terms.keepAsserts ? assertsIn(file, item) : [])];
  // Verus expands a contract inside the body, where the items and imports at the top of that body are in scope.
  const bodyStart = item.body < 0 ? undefined : file.tokens.start(item.body);
  const groups: { nodes: readonly Node[]; part: Mention["part"]; scope?: number | undefined }[] = [
    { nodes: signature.nodes, part: item.mode === "exec" ? "signature" : "claim" },
    { nodes: contract.flatMap(({ form }) => form.nodes), part: "claim", scope: bodyStart },
    { nodes: edit.isTask(item) ? [] : body.nodes, part: item.mode === "exec" ? "code" : "claim" },
    {
      nodes: statements.flatMap((node) => surroundingsIn(file, item).statement(node)).flatMap(({ nodes }) => nodes),
      part: "claim",
    },
  ];
  const mentions: Mentions = { paths: [], members: [] };
  for (const { nodes, part, scope } of groups) addMentions(mentions, file, nodes, part, scope);
  const standIn = (findMeta(item.attributes, "verifier::when_used_as_spec")?.last ?? 0) - 1;
  if (standIn > 0)
    mentions.paths.push({
      segments: [file.tokens.name(standIn)],
      token: standIn,
      scope: file.tokens.start(standIn),
      role: "item",
      part: "claim",
    });
  return mentions;
}

function addMentions(
  { paths, members }: Mentions,
  file: SourceFile,
  nodes: readonly Node[],
  part: Mention["part"],
  scope?: number,
): void {
  // A node comes before its children.
  const roles = new Map<Node, "macro" | "none">();
  for (const node of nodes) {
    if (node.kind === "macro-call") roles.set(node.path, "macro");
    if (node.kind === "constraint") roles.set(node.name, "none");
    const member =
      node.kind === "path" && (node.qualifier || node.segments.length > 1) ? node.segments.at(-1) : undefined;
    if (member) members.push({ name: member.name, token: member.first, part });
    if (node.kind === "method-call") members.push({ name: node.name.text, token: node.name.first, part });
    const method = part === "claim" ? specMethodOf(node) : undefined;
    if (method !== undefined) members.push({ name: method, token: node.first, part });
    const names =
      node.kind === "binding-pattern"
        ? [node.name.text]
        : node.kind === "path" && !node.qualifier
          ? node.segments.map(({ name }) => name)
          : [];
    const [first] = names;
    const role =
      roles.get(node) ?? (node.kind === "binding-pattern" && !/^\p{Lu}/u.test(first ?? "") ? "variable" : "item");
    if (first === undefined || first.startsWith("$") || role === "none") continue;
    if (role === "item" && file.shared(variablesByUse).has(node.start)) continue;
    const segments = node.kind === "path" && node.isGlobal ? ["", ...names] : names;
    paths.push({ segments, token: node.first, scope: scope ?? node.start, role, part });
  }
}

function specMethodOf(node: Node): string | undefined {
  if (node.kind === "index") return "spec_index";
  if (node.kind === "postfix") return node.operator === "@" ? "view" : undefined;
  if (node.kind !== "binary") return undefined;
  const { method, result } = meaningOf(node.operator);
  return SPEC_METHODS[node.operator] ?? (method && result === undefined ? `spec_${method}` : undefined);
}

/** By word, the paired items whose text has it. Use through `file.shared(itemsByWord)`. */
export function itemsByWord({ tokens, outline }: SourceFile): Map<string, Item[]> {
  const index = new Map<string, Item[]>();
  for (let token = 0; token < tokens.count; token++) {
    let owner = tokens.isName(token) ? itemAt(outline, token) : undefined;
    for (let outer = owner; outer; outer = outer.parent) if (isMacro(outer)) owner = outer;
    const name = tokens.name(token);
    if (!owner || owner.kind === "use" || index.get(name)?.at(-1) === owner) continue;
    for (const item of isInherentImpl(owner) ? owner.children : [owner]) append(index, name, item);
  }
  return index;
}

/** The items of a file that have one of these words. */
export function itemsNaming(file: SourceFile, words: Iterable<string>): Set<Item> {
  return new Set([...words].flatMap((word) => file.shared(itemsByWord).get(word) ?? []));
}

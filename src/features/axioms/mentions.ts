/** The types and functions that a part of a signature or contract mentions. */
import type { Path } from "../../syntax/tree/base.js";
import { isInTypePosition, type Node } from "../../syntax/tree/nodes.js";
import { visit } from "../../syntax/tree/visit.js";
import type { Role, Tier } from "./tiers.js";

/** Something that is written without a name, such as a slice. */
export interface Form {
  readonly tier: Tier;
  readonly description: string;
}

export interface Name {
  readonly path: readonly string[];
  readonly role: Exclude<Role, "module">;
}

export type Mention = Form | Name;

const POINTER: Form = { tier: "machine", description: "a raw pointer" };
const SLICE: Form = { tier: "machine", description: "a slice or array" };
const STRING: Form = { tier: "machine", description: "a string literal" };
const NUMBER: Form = { tier: "numeric", description: "numbers" };

const LANGUAGE_WORDS = new Set(["Self", "old", "final", "Ghost", "Tracked"]);

/** In source order. A path that is the root counts as a type. */
export function mentionsIn(root: Node): Mention[] {
  const mentions: Mention[] = [];
  visit(root, (node, ancestors) => {
    // Its operands are namespaces of invariants, written as an array.
    if (node.kind === "clause" && node.keyword === "opens_invariants") return "skip";
    const mention = node.kind === "path" ? nameOf(node, ancestors.at(-1)) : formOf(node);
    if (mention) mentions.push(mention);
    return undefined;
  });
  return mentions;
}

function formOf(node: Node): Form | undefined {
  if (node.kind === "pointer-type") return POINTER;
  if (node.kind === "array-type" || node.kind === "array" || node.kind === "slice-pattern") return SLICE;
  if (node.kind !== "literal") return undefined;
  if (node.type === "string") return STRING;
  return node.type === "number" ? NUMBER : undefined;
}

function nameOf(node: Path, parent: Node | undefined): Name | undefined {
  const path = node.segments.map(({ name }) => name);
  const name = path.at(-1) ?? "";
  if (node.qualifier || path[0]?.startsWith("$") || (path.length === 1 && LANGUAGE_WORDS.has(name))) return undefined;
  // The `Item` of `Item = T`.
  if (parent?.kind === "constraint" && parent.name === node) return undefined;
  if (parent?.kind === "macro-call" && parent.path === node) return { path, role: "macro" };
  if (!parent || isInTypePosition(node, parent) || /^\p{Lu}.*\p{Ll}/u.test(name)) return { path, role: "type" };
  return path.length > 1 || (parent.kind === "call" && parent.callee === node) ? { path, role: "function" } : undefined;
}

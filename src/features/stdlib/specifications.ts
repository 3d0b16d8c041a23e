/** The outside functions that a Verus file gives specifications to. */
import { hasMeta } from "../../syntax/attributes.js";
import type { Item } from "../../syntax/outline/model.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { FunctionItem } from "../../syntax/tree/items.js";
import type { Node } from "../../syntax/tree/nodes.js";
import { unwrapped } from "../../semantic/expressions.js";
import { withOwnMacrosExpanded } from "../../semantic/macros/one-file.js";
import { boundName, importLeavesOf, type ImportLeaf } from "../../semantic/use-trees.js";
import { OTHER_TYPE } from "./mir-usage.js";
import { canonicalName, stdPath, wellKnownPaths } from "./names.js";

export interface Specification {
  /** The type, trait or module, by its full path if the file's imports tell it. */
  readonly owner: string;
  readonly member: string;
  /** For `<Owner as Trait>::member`. */
  readonly trait?: string;
}

type Namer = (segments: readonly string[]) => string;

/** vstd cannot name this private function, so it specifies one of its own that Verus puts in its place. */
const STAND_INS = new Map([["arguments_new", { owner: "std::fmt::Arguments", member: "new" }]]);

export function specificationsIn(original: SourceFile): Specification[] {
  const file = withOwnMacrosExpanded(original);
  const items = file.outline.items.filter((item) => !isTemplate(item));
  const nameOf = namerFor(items.flatMap((item) => (item.kind === "use" ? importLeavesOf(file, item) : [])));
  return items.flatMap((item) => specifiedBy(item, nameOf));
}

function specifiedBy(item: Item, nameOf: Namer): Specification[] {
  const { node, attributes } = item;
  if (node?.kind === "assume-specification") return namedBy(node.target, nameOf);
  if (node?.kind === "trait") return traitMethods(item, nameOf);
  return node?.kind === "fn" && hasMeta(attributes, "verifier::external_fn_specification")
    ? wrappedCall(node, nameOf)
    : [];
}

/** Whether the item stands in a macro's definition, and so counts only where the macro is used. */
function isTemplate({ parent }: Item): boolean {
  return parent !== undefined && (parent.kind === "macro-rules" || isTemplate(parent));
}

function namerFor(imports: readonly ImportLeaf[]): Namer {
  const known = wellKnownPaths();
  for (const leaf of imports) {
    const name = boundName(leaf);
    // After `use core::str`, `str::len` still means the primitive's method.
    if (name !== undefined && name !== "str" && name !== "char") known.set(name, leaf.path);
  }
  return (written) => {
    const [first = "", ...rest] = written.filter((segment) => segment !== "");
    const path = [...(known.get(first) ?? [first]), ...rest];
    return canonicalName(stdPath(path) ?? path);
  };
}

function segmentsOf(node: Node | undefined): string[] {
  return node?.kind === "path" ? node.segments.map(({ name }) => name) : [];
}

function namedBy(callee: Node | undefined, nameOf: Namer): Specification[] {
  const segments = segmentsOf(callee);
  const standIn = STAND_INS.get(segments.join("::"));
  if (standIn) return [standIn];
  const member = segments.pop();
  if (callee?.kind !== "path" || member === undefined) return [];
  if (!callee.qualifier) return segments.length === 0 ? [] : [{ owner: nameOf(segments), member }];
  const { type, trait } = callee.qualifier;
  return [{ owner: typeName(type, nameOf), member, ...(trait && { trait: nameOf(segmentsOf(trait)) }) }];
}

function typeName(type: Node, nameOf: Namer): string {
  switch (type.kind) {
    case "array-type":
      return type.length ? "array" : "slice";
    case "reference-type":
      return "reference";
    case "pointer-type":
      return "pointer";
    case "tuple-type":
      return "tuple";
    default: {
      const path = segmentsOf(type);
      return /^[A-Z]$/.test(path.join("::")) ? OTHER_TYPE : nameOf(path);
    }
  }
}

function traitMethods({ children }: Item, nameOf: Namer): Specification[] {
  const marker = children.find(({ name }) => name === "ExternalTraitSpecificationFor")?.node;
  const bound = marker?.kind === "type" ? marker.bounds[0] : undefined;
  if (bound?.kind !== "trait-bound") return [];
  const owner = nameOf(segmentsOf(bound.trait));
  return children
    .filter(({ kind, mode }) => kind === "fn" && mode === "exec")
    .map(({ name }) => ({ owner, member: name }));
}

/** The body of an `external_fn_specification` is one call: of a path, or of a method on the first parameter. */
function wrappedCall({ body, parameters }: FunctionItem, nameOf: Namer): Specification[] {
  const call = body && unwrapped(body);
  if (call?.kind !== "method-call") return namedBy(call?.kind === "call" ? call.callee : call, nameOf);
  let type = parameters?.parameters[0]?.type;
  while (type?.kind === "reference-type") type = type.type;
  return type ? [{ owner: typeName(type, nameOf), member: call.name.text }] : [];
}

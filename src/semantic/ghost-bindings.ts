/** Parameters, fields and variables that exist only for the verifier. */
import type { Item } from "../syntax/outline/model.js";
import type { Let } from "../syntax/tree/expressions.js";
import type { Field, Parameter } from "../syntax/tree/items.js";
import { calledName, lastNameOf } from "./expressions.js";

export type GhostMode = "ghost" | "tracked";

function modeOfWrapper(name: string | undefined): GhostMode | undefined {
  if (name === "Ghost") return "ghost";
  return name === "Tracked" ? "tracked" : undefined;
}

/** By its mode word, or by `Ghost` or `Tracked`: as the type of a parameter or field, or a `let`'s pattern or value. */
export function ghostModeOf(node: Parameter | Field | Let): GhostMode | undefined {
  if (node.mode) return node.mode;
  if (node.kind !== "let")
    return modeOfWrapper(lastNameOf(node.type?.kind === "reference-type" ? node.type.type : node.type));
  const { pattern, value } = node;
  return (
    modeOfWrapper(pattern.kind === "tuple-pattern" ? lastNameOf(pattern.path) : undefined) ??
    modeOfWrapper(calledName(value))
  );
}

/** The parameters of a function, or the fields of a struct or of an enum's variants. */
export function slotsOf({ node }: Item): readonly (Parameter | Field)[] {
  if (node && "parameters" in node) return node.parameters?.parameters ?? [];
  if (node?.kind === "struct") return node.fields?.fields ?? [];
  const variants = node?.kind === "enum" ? (node.variants?.variants ?? []) : [];
  return variants.flatMap((variant) => (variant.kind === "variant" ? (variant.fields?.fields ?? []) : []));
}

import type { AttributeNode, Name, Path, Placeholder, Shape } from "./base.js";
import type { Block, Literal } from "./expressions.js";

/** A lone name. Only name resolution can tell that it means a constant or a unit variant instead. */
export type BindingPattern = Shape<
  "binding-pattern",
  { isReference: boolean; isMutable: boolean; name: Name; pattern: Pattern | undefined }
>;

/** The shorthand `{ x }` has no name apart from its pattern. */
export type FieldPattern = Shape<
  "field-pattern",
  { attributes: readonly AttributeNode[]; name: Name | undefined; pattern: Pattern }
>;

export type Pattern =
  | BindingPattern
  | Path
  | Literal
  | Block
  | Shape<"wildcard-pattern">
  | Shape<"rest-pattern">
  | Shape<"range-pattern", { from: Pattern | undefined; to: Pattern | undefined }>
  | Shape<"reference-pattern", { isMutable: boolean; pattern: Pattern }>
  | Shape<"box-pattern", { pattern: Pattern }>
  | Shape<"parenthesized-pattern", { pattern: Pattern }>
  | Shape<"tuple-pattern", { path: Path | undefined; patterns: readonly Pattern[] }>
  | Shape<"slice-pattern", { patterns: readonly Pattern[] }>
  | Shape<"struct-pattern", { path: Path; fields: readonly FieldPattern[] }>
  | Shape<"or-pattern", { patterns: readonly Pattern[] }>
  | Placeholder;

export type PatternNode = Pattern | FieldPattern;

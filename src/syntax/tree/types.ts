/** Types, bounds and generics. */
import type { AttributeNode, Lifetime, Name, Path, Placeholder, Repetition, Shape } from "./base.js";
import type { Expression } from "./expressions.js";
import type { Parameter, Result } from "./items.js";

export type Type =
  | Path
  | Shape<"reference-type", { lifetime: Lifetime | undefined; isMutable: boolean; type: Type }>
  | Shape<"pointer-type", { isMutable: boolean; type: Type }>
  | Shape<"tuple-type", { types: readonly Type[] }>
  | Shape<"parenthesized-type", { type: Type }>
  /** A slice has no length. */
  | Shape<"array-type", { type: Type; length: Expression | undefined }>
  | FunctionType
  /** `impl A + B`, `dyn A + B`, or the bounds alone as in the 2015 edition. */
  | Shape<"bounds-type", { keyword: "impl" | "dyn" | undefined; bounds: readonly Bound[] }>
  | Shape<"never-type">
  | Shape<"inferred-type">
  | Placeholder;

/** `fn(A) -> B`, and Verus's `spec_fn` and `proof_fn`. */
export type FunctionType = Shape<
  "function-type",
  {
    keyword: "fn" | "spec_fn" | "proof_fn";
    binder: Generics | undefined;
    parameters: readonly Parameter[];
    result: Result | undefined;
  }
>;

export type TraitBound = Shape<
  "trait-bound",
  {
    /** The `for<'a>` before it. */
    binder: Generics | undefined;
    /** `const` stands for `~const` and `[const]` too. */
    modifier: "?" | "!" | "const" | "async" | undefined;
    trait: Type;
  }
>;
export type Bound = TraitBound | Lifetime | Shape<"capture-bound", { arguments: readonly GenericArgument[] }>;

/** `Item = T` or `Item: Bound`. */
export type Constraint = Shape<
  "constraint",
  { name: Path; value: Type | Expression | undefined; bounds: readonly Bound[] }
>;
export type GenericArgument = Type | Lifetime | Constraint | Expression;

export type GenericParameter = Shape<
  "generic-parameter",
  {
    attributes: readonly AttributeNode[];
    name: Name | Lifetime;
    bounds: readonly Bound[];
    /** Only a const parameter has one. */
    type: Type | undefined;
    fallback: GenericArgument | undefined;
  }
>;
export type Generics = Shape<"generics", { parameters: readonly (GenericParameter | Repetition)[] }>;

export type WherePredicate = Shape<
  "where-predicate",
  { binder: Generics | undefined; subject: Type | Lifetime; bounds: readonly Bound[] }
>;
export type WhereClause = Shape<"where-clause", { predicates: readonly WherePredicate[] }>;

export type TypeNode = Type | Bound | Constraint | GenericParameter | Generics | WherePredicate | WhereClause;

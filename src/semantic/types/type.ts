/** What is known of a value's type. `undefined` stands for a type that is not evident. */
import type { Definition } from "../names/definitions.js";
import type { Generic } from "../symbols/symbol.js";

export type Arguments = readonly (Type | undefined)[];

export type Type =
  /** A struct, enum, union or state machine of the codebase. */
  | { readonly kind: "local"; readonly definition: Definition; readonly args: Arguments }
  /** Known by its last segment. Tuples are `()`, slices and arrays `[]`. */
  | { readonly kind: "outside"; readonly name: string; readonly args: Arguments }
  | { readonly kind: "generic"; readonly parameter: Generic; readonly owner: Definition }
  /** Some implementor of a trait: `dyn T`, `impl T`, or `Self` within the trait. None for an outside trait. */
  | { readonly kind: "implementor"; readonly trait: Definition | undefined; readonly form: "self" | "impl" | "dyn" }
  /** An associated type, such as `T::V`, that is not yet known. */
  | { readonly kind: "associated"; readonly base: Type; readonly name: string };

export type ConcreteType = Extract<Type, { args: Arguments }>;

export type LocalType = Type & { kind: "local" };

export function outside(name: string, ...args: Arguments): Type {
  return { kind: "outside", name, args };
}

export function isConcrete(type: Type | undefined): type is ConcreteType {
  return type?.kind === "local" || type?.kind === "outside";
}

/** A type without its arguments. */
export type TypeKey = Definition | string;

export function keyOf(type: ConcreteType): TypeKey {
  return type.kind === "local" ? type.definition : type.name;
}

export const NUMBER = "{number}";
const NUMBER_TYPES = /^(?:[iu](?:8|16|32|64|128|size)|f32|f64|int|nat|real|\{number\})$/;

export function isNumber(key: TypeKey | undefined): key is string {
  return typeof key === "string" && NUMBER_TYPES.test(key);
}

/** False only where the two are plainly different types. */
export function mayBeSame(a: Type | undefined, b: Type | undefined, depth = 0): boolean {
  if (a === b || !isConcrete(a) || !isConcrete(b) || depth > 4) return true;
  const left = keyOf(a);
  const right = keyOf(b);
  if (left !== right) return (left === NUMBER && isNumber(right)) || (right === NUMBER && isNumber(left));
  if (left === "()" && a.args.length !== b.args.length) return false;
  return a.args.every((arg, position) => mayBeSame(arg, b.args[position], depth + 1));
}

/** The type parameters that occur in a type, with `Self` and each `impl Trait` and `dyn Trait`. */
export function parametersIn(type: Type | undefined): Type[] {
  if (type?.kind === "associated") return parametersIn(type.base);
  if (!isConcrete(type)) return type ? [type] : [];
  return type.args.flatMap(parametersIn);
}

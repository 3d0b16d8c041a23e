/** Items as plain data that can leave a worker. Positions are offsets in the text. */
import type { ItemKind, Mode } from "../../syntax/outline/model.js";
import type { Range } from "../../syntax/tokens.js";
import type { Cfg } from "../cfg.js";
import type { IncludeRequest } from "../names/file-requests.js";
import type { ImportLeaf } from "../use-trees.js";

export interface TypeRef {
  /** The path that names it, through references and pointers and without arguments. Empty for tuples and the like. */
  readonly path: readonly string[];
  /** The whole type in canonical layout. */
  readonly text: string;
}

export interface Generic {
  readonly name: string;
  /** From the parameter list and the `where` clause, without lifetimes. */
  readonly bounds: readonly TypeRef[];
}

/** A parameter, or a field. A tuple field is named by its position. */
export interface Slot {
  /** The pattern in canonical layout, without a leading `mut`. */
  readonly name: string;
  readonly type: TypeRef;
}

/** Spans from its first attribute to its end. Fields that do not apply to a kind are `undefined`. */
export interface SymbolRecord extends Range {
  readonly kind: ItemKind;
  readonly name: string;
  readonly nameStart: number;
  readonly line: number;
  readonly column: number;
  /** The index of the enclosing symbol, or -1. */
  readonly parent: number;
  readonly visibility: string;
  readonly mode: Mode;
  readonly verified: boolean;
  readonly inMacro: boolean;
  readonly hasBody: boolean;
  modifiers: readonly string[] | undefined;
  /** Names such as `test` or `verifier::external_body`. */
  attributes: readonly string[] | undefined;
  /** The predicates of its own `#[cfg]`s and its wrappers'. Its parents' are theirs. */
  cfg: readonly Cfg[] | undefined;
  derives: readonly string[] | undefined;
  /** For an item inside code, the block in which it is visible. */
  block: Range | undefined;
  generics: readonly Generic[] | undefined;
  /** A function's result; an impl's own type; the type of a const, static or alias. */
  type: TypeRef | undefined;
  /** The trait of a trait impl, or the function of an assumed or external specification. */
  target: TypeRef | undefined;
  supertraits: readonly TypeRef[] | undefined;
  /** Without `self`. */
  params: readonly Slot[] | undefined;
  /** `self`, `&self`, `&mut self`… */
  receiver: string | undefined;
  /** Set for a recursive spec function that may need lemmas or axioms to show that it ends. */
  hasTerminationProof: boolean | undefined;
  /** Set for an item whose own code holds a loop. */
  hasLoop: boolean | undefined;
  fields: readonly Slot[] | undefined;
  /** A unit or tuple struct, whose name is also a value. */
  isConstructor: boolean | undefined;
  variants: readonly string[] | undefined;
  /** The fields of all variants, each named `Variant.field`. */
  variantFields: readonly Slot[] | undefined;
  /** The spec function that ghost code gets in its place, by `when_used_as_spec`. */
  specStandIn: string | undefined;
  leaves: readonly ImportLeaf[] | undefined;
  /** The values of a module's `#[path]`s. An empty one stands for the usual place, where all are conditional. */
  modulePaths: readonly string[] | undefined;
  /** The distinct words in a macro's definition or arguments. */
  mentions: readonly string[] | undefined;
}

export interface FileSymbols {
  /** In the order, and so with the indexes, of `Outline.items`. */
  readonly symbols: readonly SymbolRecord[];
  readonly includes: readonly IncludeRequest[];
  /** The names of the file's inner attributes. */
  readonly attributes: readonly string[];
  readonly cfg: readonly Cfg[];
}

export function genericNamed(generics: SymbolRecord["generics"], name: string | undefined): Generic | undefined {
  if (generics) for (const generic of generics) if (generic.name === name) return generic;
  return undefined;
}

/** Items as plain data that can leave a worker. Positions are offsets in the text. */
import type { ItemKind, Mode } from "../../syntax/outline/model.js";
import type { Range } from "../../syntax/tokens.js";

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

/** One name or glob in a `use`, `broadcast use` or broadcast group. Its range is its own entry in the list. */
export interface ImportLeaf extends Range {
  readonly path: readonly string[];
  readonly form: "name" | "self" | "glob";
  readonly alias: string | undefined;
}

/** Spans from its first attribute to its end. Fields that do not apply to a kind are absent. */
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
  modifiers?: readonly string[];
  /** Names such as `test` or `verifier::external_body`. */
  attributes?: readonly string[];
  /** The predicates of its own `#[cfg]`s and its wrappers', in canonical layout. Its parents' are theirs. */
  cfg?: readonly string[];
  derives?: readonly string[];
  /** For an item inside code, the block in which it is visible. */
  block?: Range;
  generics?: readonly Generic[];
  /** A function's result; an impl's own type; the type of a const, static or alias. */
  type?: TypeRef;
  /** The trait of a trait impl, or the function of an assumed or external specification. */
  target?: TypeRef;
  supertraits?: readonly TypeRef[];
  /** Without `self`. */
  params?: readonly Slot[];
  /** `self`, `&self`, `&mut self`… */
  receiver?: string;
  /** Set for a recursive spec function that may need lemmas or axioms to show that it ends. */
  hasTerminationProof?: boolean;
  fields?: readonly Slot[];
  /** A unit or tuple struct, whose name is also a value. */
  isConstructor?: boolean;
  variants?: readonly string[];
  /** The fields of all variants, each named `Variant.field`. */
  variantFields?: readonly Slot[];
  /** The spec function that ghost code gets in its place, by `when_used_as_spec`. */
  specStandIn?: string;
  leaves?: readonly ImportLeaf[];
  /** The values of a module's `#[path]`s. An empty one stands for the usual place, where all are conditional. */
  modulePaths?: readonly string[];
  /** The distinct words in a macro's definition or arguments. */
  mentions?: readonly string[];
}

export interface FileSymbols {
  /** In the order, and so with the indexes, of `Outline.items`. */
  readonly symbols: readonly SymbolRecord[];
  /** The names of the file's inner attributes. */
  readonly attributes: readonly string[];
  readonly cfg: readonly string[];
}

/**
 * A copy in which absent fields are `undefined`. Sparse records cross threads faster, but come in hundreds of shapes,
 * which makes every read of one slow.
 */
export function withEveryField(symbol: SymbolRecord): SymbolRecord {
  return {
    start: symbol.start,
    end: symbol.end,
    kind: symbol.kind,
    name: symbol.name,
    nameStart: symbol.nameStart,
    line: symbol.line,
    column: symbol.column,
    parent: symbol.parent,
    visibility: symbol.visibility,
    mode: symbol.mode,
    verified: symbol.verified,
    inMacro: symbol.inMacro,
    hasBody: symbol.hasBody,
    modifiers: symbol.modifiers,
    attributes: symbol.attributes,
    cfg: symbol.cfg,
    derives: symbol.derives,
    block: symbol.block,
    generics: symbol.generics,
    type: symbol.type,
    target: symbol.target,
    supertraits: symbol.supertraits,
    params: symbol.params,
    receiver: symbol.receiver,
    hasTerminationProof: symbol.hasTerminationProof,
    fields: symbol.fields,
    isConstructor: symbol.isConstructor,
    variants: symbol.variants,
    variantFields: symbol.variantFields,
    specStandIn: symbol.specStandIn,
    leaves: symbol.leaves,
    modulePaths: symbol.modulePaths,
    mentions: symbol.mentions,
  } satisfies Record<keyof SymbolRecord, unknown>;
}

export function genericNamed(generics: SymbolRecord["generics"], name: string | undefined): Generic | undefined {
  if (generics) for (const generic of generics) if (generic.name === name) return generic;
  return undefined;
}

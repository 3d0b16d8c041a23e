/** Items and their parts. */
import type { Tag } from "../tags.js";
import type { AttributeNode, Deferred, ErrorNode, MacroCall, Name, Path, Repetition, Shape } from "./base.js";
import type { Block, Clause, Expression } from "./expressions.js";
import type { Pattern } from "./patterns.js";
import type { Bound, Generics, Type, WhereClause } from "./types.js";

/** What stands before an item's keyword. */
export interface ItemHeader {
  readonly attributes: readonly AttributeNode[];
  /** As written, in canonical layout: ``, `pub`, `pub(crate)`, `pub(in a::b)`. */
  readonly visibility: string;
  /** Such as `open`, `broadcast`, `proof`, `unsafe` or `const`. */
  readonly modifiers: readonly Tag[];
  /** The token that tells the item's kind; for a macro call, the macro's name. */
  readonly keyword: number;
}

type ItemShape<Kind extends string, Fields> = Shape<Kind, { header: ItemHeader } & Fields>;

interface Declaration {
  name: Name;
  generics: Generics | undefined;
  where: WhereClause | undefined;
}

/** Inner attributes are among the items. */
export type ItemList = Deferred<Item | AttributeNode>;

/** `self` is a binding pattern, under a reference pattern for `&self`. In a function type, the pattern is optional. */
export type Parameter = Shape<
  "parameter",
  {
    attributes: readonly AttributeNode[];
    mode: "ghost" | "tracked" | undefined;
    pattern: Pattern | undefined;
    type: Type | undefined;
  }
>;
export type Parameters = Shape<"parameters", { parameters: readonly Parameter[] }>;

/** What follows a `->`. Verus allows a pattern, as in `(r: u8)`. */
export type Result = Shape<"result", { isTracked: boolean; pattern: Pattern | undefined; type: Type }>;

export interface Signature {
  generics: Generics | undefined;
  parameters: Parameters | undefined;
  result: Result | undefined;
  where: WhereClause | undefined;
  clauses: readonly Clause[];
}

export type FunctionItem = ItemShape<"fn", Signature & { name: Name; body: Block | undefined }>;

export type Field = Shape<
  "field-declaration",
  {
    attributes: readonly AttributeNode[];
    visibility: string;
    mode: "ghost" | "tracked" | undefined;
    name: Name | undefined;
    type: Type;
    value: Expression | undefined;
  }
>;
export type Fields = Shape<"fields", { isTuple: boolean; fields: readonly Field[] }>;
export type Variant = Shape<
  "variant",
  { attributes: readonly AttributeNode[]; name: Name; fields: Fields | undefined; value: Expression | undefined }
>;
export type Variants = Shape<"variants", { variants: readonly (Variant | Repetition)[] }>;

/** `a::b as c`, `a::*` or `a::{…}`. */
export type UseTree = Shape<
  "use-tree",
  {
    attributes: readonly AttributeNode[];
    path: Path | undefined;
    isGlob: boolean;
    alias: Name | undefined;
    trees: readonly UseTree[] | undefined;
  }
>;

export type Item =
  | FunctionItem
  | ItemShape<"assume-specification", Signature & { target: Expression | undefined }>
  | ItemShape<"mod", { name: Name; items: ItemList | undefined }>
  | ItemShape<
      "impl",
      {
        generics: Generics | undefined;
        trait: Bound | undefined;
        type: Type;
        where: WhereClause | undefined;
        items: ItemList | undefined;
      }
    >
  /** A trait alias has bounds and no items. */
  | ItemShape<"trait", Declaration & { bounds: readonly Bound[]; items: ItemList | undefined }>
  | ItemShape<"struct" | "union", Declaration & { fields: Fields | undefined }>
  | ItemShape<"enum", Declaration & { variants: Variants | undefined }>
  | ItemShape<"type", Declaration & { bounds: readonly Bound[]; type: Type | undefined }>
  /** With clauses, Verus takes a body in place of `= value`. */
  | ItemShape<
      "const" | "static",
      { name: Name; type: Type; clauses: readonly Clause[]; value: Expression | undefined; body: Block | undefined }
    >
  | ItemShape<"use" | "broadcast-use", { trees: readonly UseTree[] }>
  | ItemShape<"broadcast-group", { name: Name; group: UseTree | undefined }>
  | ItemShape<"extern-crate", { name: Name; alias: Name | undefined }>
  | ItemShape<"extern-block", { items: ItemList | undefined }>
  /** Its rules stay tokens. `body` is their opener, or -1. */
  | ItemShape<"macro-rules", { name: Name; body: number }>
  | ItemShape<"macro-item", { call: MacroCall }>
  /** `global size_of T == n;` or `global layout T is size == n, align == m;` */
  | ItemShape<"global", { type: Type; values: readonly Expression[] }>
  | Repetition
  | ErrorNode;

/** The argument of `state_machine!` and its kin. Its transitions are macro items. */
export type StateMachine = Shape<
  "state-machine",
  Declaration & { items: Deferred<Item | AttributeNode | StateFields> | undefined }
>;
export type StateFields = Shape<"state-fields", { fields: Fields }>;

export type FileNode = Shape<"file", { items: readonly (Item | AttributeNode)[] }>;

export type ItemNode =
  | Item
  | Parameter
  | Parameters
  | Result
  | Field
  | Fields
  | Variant
  | Variants
  | UseTree
  | StateMachine
  | StateFields
  | FileNode;

/** The nodes that items, types, patterns and expressions share. */
import type { Attribute } from "../attributes.js";
import type { Range, Span } from "../tokens.js";
import type { Node } from "./nodes.js";
import type { GenericArgument, Type } from "./types.js";

/** A node covers the tokens `first` to `last`, which are the text from `start` to `end`. */
export interface Extent extends Span, Range {}

export type Shape<Kind extends string, Fields = unknown> = { readonly kind: Kind } & Extent & Readonly<Fields>;

/** The contents of a pair of delimiters, parsed when they are first asked for. */
export interface Deferred<Content extends Node> {
  /** The token that opens the group. */
  readonly opener: number;
  readonly nodes: readonly Content[];
}

/** Text that fits no production. Where something is missing, it covers no tokens. */
export type ErrorNode = Shape<"error", { fragments?: readonly Node[] }>;

/** Without the `r#` of a raw identifier. In a macro's definition it may be `$name`, or a pasted `[<a b>]`. */
export type Name = Shape<"name", { text: string }>;
export type Lifetime = Shape<"lifetime", { text: string }>;

export type Path = Shape<
  "path",
  {
    /** The `<Type as Trait>` that it starts with. */
    qualifier: Qualifier | undefined;
    /** Whether it starts with `::`. */
    isGlobal: boolean;
    segments: readonly PathSegment[];
  }
>;
export type Qualifier = Shape<"qualifier", { type: Type; trait: Type | undefined }>;
/** In `Fn(A) -> B`, the arguments are the inputs. `$crate` has the name `crate`. */
export type PathSegment = Shape<
  "path-segment",
  { name: string; arguments: readonly GenericArgument[]; output: Type | undefined }
>;

/** `contents` are the terms of a trigger or the clauses of `verus_spec`, and otherwise empty. */
export type AttributeNode = Shape<"attribute", Attribute & { contents: Deferred<Node> }>;

/** `contents` are the arguments as items, statements or expressions, and empty where they are none of these. */
export type MacroCall = Shape<"macro-call", { path: Path; name: string; contents: Deferred<Node> }>;

/** `$( … ),*` in a macro's definition. */
export type Repetition = Shape<"repetition">;

/** What may stand in place of any type, pattern or expression. */
export type Placeholder = MacroCall | Repetition | ErrorNode;

export type BaseNode = Name | Lifetime | Path | Qualifier | PathSegment | AttributeNode | Placeholder;

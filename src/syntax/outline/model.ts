/** What the outline says about a file. Positions are token indexes. */
import type { Attribute } from "../attributes.js";
import type { Tag } from "../tags.js";
import type { Span, SyntaxProblem } from "../tokens.js";
import type { Item as ItemNode } from "../tree/items.js";

export type Mode = "spec" | "proof" | "exec";

export type ItemKind =
  | "fn"
  | "mod"
  | "impl"
  | "trait"
  | "struct"
  | "enum"
  | "union"
  | "type"
  | "const"
  | "static"
  | "use"
  | "extern-crate"
  | "extern-block"
  | "macro-rules"
  | "macro-call"
  | "assume-specification"
  | "broadcast-use"
  | "broadcast-group"
  | "global"
  | "state-machine"
  | "state-fields"
  | "transition";

/** Starts at its keyword. The `via` and `when` tails belong to the clause before them. */
export interface Clause extends Span {
  readonly keyword: Tag;
}

/** A macro whose contents are Verus items. It is no item itself: its contents belong to the scope around it. */
export interface Wrapper extends Span {
  readonly name: string;
  readonly opener: number;
  readonly attributes: readonly Attribute[];
  readonly outer: Wrapper | undefined;
  readonly inMacro: boolean;
}

/** Where the reader stands. */
export interface Scope {
  readonly parent: Item | undefined;
  readonly wrapper: Wrapper | undefined;
  readonly inVerus: boolean;
  readonly inMacro: boolean;
}

/** A spread would give scopes many shapes, which V8 reads slowly. */
export function withSyntax({ parent, wrapper }: Scope, inVerus: boolean, inMacro: boolean): Scope {
  return { parent, wrapper, inVerus, inMacro };
}

const NONE: readonly never[] = [];

/** Spans from its first attribute to its `}` or `;`. Every field starts with a value, so that all items have one shape. */
export class Item implements Span {
  /** Its position in `Outline.items`. */
  index = -1;
  /** None for a state machine, its fields and its transitions. */
  node: ItemNode | undefined = undefined;
  last: number;
  /** An impl is named after its type, an assumed specification after its target, a macro call after the macro. */
  name = "";
  /** The token of the name, or of the keyword where there is no name. */
  nameToken: number;
  readonly parent: Item | undefined;
  readonly children: Item[] = [];
  /** The innermost wrapper between the item and its parent. */
  readonly wrapper: Wrapper | undefined;
  /** Whether Verus syntax applies. */
  readonly inVerus: boolean;
  /** Inside `macro_rules!` or the arguments of an unknown macro, so it may never exist, or exist many times. */
  readonly inMacro: boolean;
  /** Whether Verus looks at it: opted in, and neither external nor nested in something unchecked. */
  verified = false;
  /** Outer attributes, then inner ones. Those of `#[verus_spec]` also give `clauses`. */
  attributes: Attribute[] = [];
  /** As written, in canonical layout: ``, `pub`, `pub(crate)`, `pub(in a::b)`. */
  visibility = "";
  /** The words between visibility and keyword: `open`, `broadcast`, `axiom`, `unsafe`, `const`, `ghost`… */
  modifiers: readonly Tag[] = NONE;
  /** Ghost types are `spec`, tracked types and axioms `proof`. */
  mode: Mode = "exec";
  /** The trait of a trait impl; the bounds of a trait; the path in an assumed specification; the tree of a `use`. */
  target: Span | undefined = undefined;
  clauses: readonly Clause[] = NONE;
  /** The opener of the body, or -1. */
  body = -1;
  /** What follows the `=` of a const or static. */
  value: Span | undefined = undefined;

  constructor(
    readonly kind: ItemKind,
    readonly first: number,
    /** The first token after the outer attributes. */
    readonly head: number,
    readonly keyword: number,
    scope: Scope,
  ) {
    this.last = keyword;
    this.nameToken = keyword;
    this.parent = scope.parent;
    this.wrapper = scope.wrapper;
    this.inVerus = scope.inVerus;
    this.inMacro = scope.inMacro;
  }
}

export type GhostKind =
  | "proof-block"
  | "assert"
  | "assume"
  | "reveal"
  | "ghost-let"
  | "proof-macro"
  | "spec-attribute"
  /** `Ghost(…)` or `Tracked(…)`, as a value or a pattern. */
  | "ghost-value"
  | "loop-clauses"
  /** The `it:` of `for x in it: …`. */
  | "loop-iterator"
  | "closure-clauses"
  | "atomic-call";

/** Ghost code inside exec code. A statement includes its attributes and its `;`. Regions never nest. */
export interface GhostRegion extends Span {
  readonly kind: GhostKind;
  readonly owner: Item | undefined;
}

export interface Loop {
  readonly keyword: number;
  /** Inline, or from `#[verus_spec]`. */
  readonly clauses: readonly Clause[];
  readonly body: number;
  readonly owner: Item | undefined;
}

/** Every list is in source order. */
export interface Outline {
  /** All items at any depth, each before its children. */
  readonly items: Item[];
  /** The items with no parent. */
  readonly roots: Item[];
  /** The file's own inner attributes. */
  readonly attributes: Attribute[];
  readonly wrappers: Wrapper[];
  readonly ghosts: GhostRegion[];
  readonly loops: Loop[];
  readonly problems: SyntaxProblem[];
}

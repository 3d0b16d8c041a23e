/** A recursive-descent parser for Rust and Verus. It never throws: it gives a tree, and errors beside it. */
import { wrapperNames } from "../known-macros.js";
import type { Span, Tokens } from "../tokens.js";
import type { FileNode } from "../tree/items.js";
import { visit } from "../tree/visit.js";
import { Cursor, type ParseContext, type ParseError } from "./cursor.js";
import { items } from "./items.js";

export class SyntaxTree {
  readonly root: FileNode;
  readonly context: ParseContext;

  /** `wrappers` are further macros that hold Verus items. */
  constructor(tokens: Tokens, wrappers: readonly string[] = []) {
    this.context = { tokens, wrappers: wrapperNames(tokens, wrappers), errors: [], abandoned: [] };
    const p = new Cursor(this.context, 0, tokens.count, false);
    this.root = p.finish(0, { kind: "file", items: items(p) });
  }

  /** In source order. This parses all that was deferred. */
  allErrors(): ParseError[] {
    visit(this.root, {});
    return this.context.errors.toSorted((a, b) => a.start - b.start);
  }
}

export interface ParsePlace {
  readonly tokens: Tokens;
  readonly wrappers?: ReadonlySet<string>;
  readonly abandoned?: Span[];
  readonly first: number;
  readonly limit: number;
  readonly isVerus: boolean;
}

const NO_WRAPPERS: ReadonlySet<string> = new Set();

/** Runs one production in the middle of a file, for a reader that skims tokens. Errors are dropped. */
export function parseAt<Made>(place: ParsePlace, production: (p: Cursor) => Made): Made {
  const { tokens, wrappers = NO_WRAPPERS, abandoned = [], first, limit, isVerus } = place;
  const p = new Cursor({ tokens, wrappers, abandoned, errors: [] }, first, limit, isVerus);
  const made = production(p);
  tokens.steps += p.position - first;
  return made;
}

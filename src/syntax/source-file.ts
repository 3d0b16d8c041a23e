import { visitCode } from "./code.js";
import { Derived } from "./derived.js";
import { PLAIN_DIALECT, type Dialect } from "./dialect.js";
import { lex } from "./lexer.js";
import { Lines } from "./lines.js";
import { NodeIndex } from "./node-index.js";
import type { Item, Outline } from "./outline/model.js";
import { itemAt } from "./outline/navigate.js";
import { readOutline } from "./outline/reader.js";
import { SyntaxTree } from "./parser/parse.js";
import type { TagSet } from "./tags.js";
import { readRenames } from "./renames.js";
import type { Range, Span, SyntaxProblem, Tokens } from "./tokens.js";
import type { Node, NodeKind, NodeOf } from "./tree/nodes.js";
import { handlerOf, type Handler, type Visitor } from "./tree/visit.js";

export { PLAIN_DIALECT, type Dialect };

/** One text with its tokens, tree and outline. `path` is only a label: nothing here touches a disk. */
export class SourceFile {
  readonly tokens: Tokens;
  readonly tree: SyntaxTree;
  readonly outline: Outline;
  private lineIndex: Lines | undefined = undefined;
  private nodeIndex: NodeIndex | undefined = undefined;
  private tokensVisited = 0;
  private derived: Derived<SourceFile> | undefined = undefined;

  constructor(
    readonly path: string,
    readonly text: string,
    readonly dialect: Dialect = PLAIN_DIALECT,
    tokens = lex(text),
  ) {
    this.tokens = tokens;
    readRenames(tokens, dialect.vocabulary?.renames);
    this.tree = new SyntaxTree(tokens, dialect.wrappers);
    this.outline = readOutline(this.tree);
  }

  get lines(): Lines {
    return (this.lineIndex ??= new Lines(this.text));
  }

  /** Doc comments and the shebang included, in order. */
  get comments(): readonly Range[] {
    return this.tokens.comments;
  }

  get problems(): SyntaxProblem[] {
    return [...this.tokens.problems, ...this.outline.problems];
  }

  /** Whether the file, or a part of it, has one of these keywords or symbols. This parses nothing. */
  has(words: TagSet, within?: Span): boolean {
    return within ? this.tokens.find(words, within.first, within.last + 1) <= within.last : this.tokens.has(words);
  }

  /** All nodes of a kind in source order, those in macros included. */
  nodes<Kind extends NodeKind>(kind: Kind): readonly NodeOf<Kind>[] {
    return (this.nodeIndex ??= new NodeIndex(this.tree)).ofKind(kind);
  }

  parentOf(node: Node): Node | undefined {
    return (this.nodeIndex ??= new NodeIndex(this.tree)).parentOf(node);
  }

  /** The nodes around a node, innermost first. */
  ancestorsOf(node: Node): Node[] {
    const ancestors: Node[] = [];
    for (let at = this.parentOf(node); at; at = this.parentOf(at)) ancestors.push(at);
    return ancestors;
  }

  /** Visits a node and all code below it, macros included. A visit of the whole file parses every body. */
  visit(root: Node, visitor: Visitor | Handler<Node>): void {
    // Once a good part of the file has been walked, listing all of its nodes repays itself.
    if (root === this.tree.root || this.tokensVisited > this.tokens.count / 2)
      this.nodeIndex ??= new NodeIndex(this.tree);
    this.tokensVisited += root.last - root.first;
    if (!this.nodeIndex?.visit(root, handlerOf(visitor))) visitCode(this.tree, root, visitor);
  }

  /** Visits an item's signature, contract and body, but not the items nested in it. */
  visitItem({ node: root, children }: Item, handler: Handler<Node>): void {
    if (!root) return;
    if (children.length === 0) this.visit(root, handler);
    else this.visit(root, (node, ancestors) => (node !== root && "header" in node ? "skip" : handler(node, ancestors)));
  }

  /** The text range of an item, a clause or another part of the outline. */
  rangeOf({ first, last }: Span): Range {
    return this.tokens.range(first, last);
  }

  /** An item's name, or its keyword where it has none. */
  nameRangeOf(item: Item): Range {
    return this.tokens.range(item.nameToken);
  }

  /** The innermost item that holds the first code at or after an offset. */
  itemAt(offset: number): Item | undefined {
    return itemAt(this.outline, this.tokens.indexAt(offset));
  }

  /** The code on one line, without comments. For messages. */
  display(span: Span): string {
    return this.tokens.display(span);
  }

  /** The code in a form that is equal for any layout. For comparing. */
  canonical(span: Span): string {
    return this.tokens.canonical(span);
  }

  /** Computes `derive(this)` once, however many rules ask. */
  shared<T>(derive: (file: SourceFile) => T): T {
    return (this.derived ??= new Derived()).of(derive, this);
  }
}

/** Turns Verus into Rust of the same length, so that tree-sitter can parse it and every offset still holds. */
import { hasMeta } from "./attributes.js";
import { Canvas } from "./canvas.js";
import { maskGrammarGaps } from "./grammar-gaps.js";
import { PROOF_MACROS, STATE_MACHINES } from "./known-macros.js";
import { itemAt } from "./outline/navigate.js";
import type { SourceFile } from "./source-file.js";
import { tagSet } from "./tags.js";
import type { Range, Span, Tokens } from "./tokens.js";
import type { Path } from "./tree/base.js";
import type { Expression } from "./tree/expressions.js";
import type { ItemHeader } from "./tree/items.js";
import type { Node, NodeOf } from "./tree/nodes.js";
import { visit } from "./tree/visit.js";

export interface Erasure {
  readonly text: string;
  /** Where it differs from the source: sorted and disjoint. */
  readonly ranges: readonly Range[];
  /** Exec code that had to go too, which the Rust rules therefore do not see. */
  readonly unread: readonly Range[];
}

// prettier-ignore
const MODE_WORDS = tagSet(
  "open", "closed", "uninterp", "broadcast", "spec", "proof", "axiom", "exec", "ghost", "tracked",
);
const STATEMENT_END = tagSet(";");

/** Use through `file.shared(erase)`. */
export function erase(file: SourceFile): Erasure {
  const eraser = new Eraser(file);
  visit(file.tree.root, (node, ancestors) => (eraser.erase(node, ancestors.at(-1)) ? undefined : "skip"));
  maskGrammarGaps(eraser.canvas, file.tokens, file.outline);
  return eraser.canvas.finish();
}

class Eraser {
  readonly canvas: Canvas;
  private readonly tokens: Tokens;

  constructor(private readonly file: SourceFile) {
    this.tokens = file.tokens;
    this.canvas = new Canvas(file.tokens);
  }

  /** Returns whether anything inside the node may still need erasing. */
  erase(node: Node, parent: Node | undefined): boolean {
    const { canvas } = this;
    if (this.isGhost(node, parent)) {
      // A match arm cannot be empty.
      canvas.overwrite(node.first, node.last, parent?.kind === "match-arm" ? "{}" : "");
      return false;
    }
    switch (node.kind) {
      case "macro-item":
        return this.eraseWrapper(node, node.call);
      case "expression-statement":
        return node.expression.kind !== "macro-call" || this.eraseWrapper(node, node.expression);
      case "macro-call":
        return this.file.tree.context.wrappers.has(node.name);
      case "attribute":
      case "use":
        return false;
      case "fn":
      case "struct":
      case "enum":
        this.eraseModeWords(node.header);
        return true;
      case "const":
      case "static":
        this.eraseModeWords(node.header);
        this.eraseConstant(node);
        return true;
      case "block":
        if (parent?.kind !== "fn" || !this.isGhostItem(parent.header)) return true;
        canvas.blank(node.first + 1, node.last - 1);
        return false;
      default:
        return this.eraseParts(node);
    }
  }

  private isGhost(node: Node, parent: Node | undefined): boolean {
    switch (node.kind) {
      case "clause":
        return this.isInVerus(node.first);
      case "assume-specification":
      case "broadcast-use":
      case "broadcast-group":
      case "global":
        return true;
      case "macro-item":
        return STATE_MACHINES.has(node.call.name);
      case "let":
        return node.mode !== undefined;
      case "expression-statement":
        return isGhostExpression(node.expression);
      case "attribute":
        // The grammar takes attributes on items and statements only.
        return parent?.kind === "attributed" || (parent?.kind !== "fn" && hasMeta([node], "verus_spec"));
      default:
        return parent?.kind === "match-arm" && node === parent.body && isGhostExpression(node);
    }
  }

  /** The parser takes Verus's signatures anywhere. Outside its macros they stay, as the errors that they are to rustc. */
  private isInVerus(token: number): boolean {
    const { outline } = this.file;
    return (
      itemAt(outline, token)?.inVerus === true ||
      outline.wrappers.some(({ first, last }) => first <= token && token <= last)
    );
  }

  private isGhostItem({ keyword }: ItemHeader): boolean {
    return itemAt(this.file.outline, keyword)?.mode !== "exec";
  }

  /** `whole` is the call with its attributes and its `;`. Any other macro's arguments are only tokens to the grammar. */
  private eraseWrapper(whole: Span, { name, contents: { opener } }: NodeOf<"macro-call">): boolean {
    if (!this.file.tree.context.wrappers.has(name)) return false;
    this.canvas.blank(whole.first, opener);
    this.canvas.blank(this.tokens.partner(opener), whole.last);
    return true;
  }

  private eraseModeWords({ keyword, modifiers }: ItemHeader): void {
    const { tokens } = this;
    const head =
      modifiers.length > 0 && this.isInVerus(keyword) ? (itemAt(this.file.outline, keyword)?.head ?? keyword) : keyword;
    for (let index = head; index < keyword; index = tokens.next(index)) {
      if (tokens.isIn(index, MODE_WORDS))
        this.canvas.blank(index, tokens.tag(index + 1) === "(" ? tokens.partner(index + 1) : index);
    }
  }

  /** `const C: T ensures … { e }` becomes `const C: T = e;`, which holds one expression only. */
  private eraseConstant({ header, value, body }: NodeOf<"const" | "static">): void {
    const { canvas } = this;
    const isGhost = this.isGhostItem(header);
    if (isGhost && value) canvas.blank(value.first - 1, value.last);
    if (!body) return;
    const { first, last } = body;
    const holdsStatements = this.tokens.findOuter(STATEMENT_END, first + 1, last) < last;
    if (isGhost) canvas.blank(first + 1, last - 1);
    else if (holdsStatements) canvas.giveUp(first + 1, last - 1);
    canvas.overwrite(first, first, isGhost || holdsStatements ? "" : "=");
    canvas.overwrite(last, last, ";");
  }

  /** The Verus in a node that otherwise stays. */
  private eraseParts(node: Node): boolean {
    const { canvas, tokens } = this;
    switch (node.kind) {
      case "parameter":
        if (node.mode) canvas.blank(((node.pattern ?? node.type)?.first ?? 0) - 1);
        break;
      case "field-declaration":
        if (node.mode) canvas.blank((node.name ?? node.type).first - 1);
        break;
      case "result":
        canvas.blank(node.first, node.type.first - 1);
        canvas.blank(node.type.last + 1, node.last);
        break;
      case "function-type":
        if (node.keyword === "proof_fn") {
          let opener = node.first;
          while (opener < node.last && tokens.tag(opener) !== "(") opener = tokens.next(opener);
          canvas.blank(node.first + 1, opener - 1);
        }
        break;
      case "loop":
        if (node.iteratorName) canvas.blank(node.iteratorName.first, node.iteratorName.last + 1);
        break;
      case "atomic-call":
        canvas.blank(node.call.last + 1, node.last);
        break;
      case "bullets":
        for (const { first } of node.operands) {
          if (first > node.first)
            canvas.overwrite(first - 1, first - 1, first - 1 === node.first ? "" : node.operator.slice(1));
        }
        break;
      case "call":
        return node.callee.kind !== "path" || this.eraseGhostValue(node, node.callee);
      case "tuple-pattern":
        return !node.path || this.eraseGhostValue(node, node.path);
      default:
    }
    return true;
  }

  /** A lone name stays in `Ghost(…)` and `Tracked(…)`, since in a pattern it binds a variable. */
  private eraseGhostValue({ last }: Span, path: Path): boolean {
    const { tokens } = this;
    const name = path.segments.at(-1)?.name;
    if ((name !== "Ghost" && name !== "Tracked") || !itemAt(this.file.outline, last)?.inVerus) return true;
    const opener = path.last + 1;
    const isName = tokens.isName(last - 1) && last - opener === (tokens.tag(opener + 1) === "mut" ? 3 : 2);
    if (!isName) this.canvas.blank(opener + 1, last - 1);
    return false;
  }
}

function isGhostExpression(node: Expression): boolean {
  if (node.kind === "block") return node.modifier === "proof";
  if (node.kind === "macro-call") return PROOF_MACROS.has(node.name);
  return node.kind === "assert" || node.kind === "assume" || node.kind === "reveal";
}

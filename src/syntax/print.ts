/** Prints code on one line in one fixed style, so that the result is readable and equal for any layout or comments. */
import { visitCode } from "./code.js";
import type { SourceFile } from "./source-file.js";
import { tagSet } from "./tags.js";
import type { Span, Tokens } from "./tokens.js";
import type { Node } from "./tree/nodes.js";

// prettier-ignore
const ALWAYS_INFIX = [
  "=", "=>", "->", "==", "!=", "<=", "+=", "-=", "*=", "/=", "%=", "^=", "&=", "|=", "==>", "<==", "<==>", "===", "!==",
  "=~=", "!~=", "=~~=", "!~~=", "&&&", "|||", "+", "/", "%", "^",
] as const;
const SPACE_BEFORE = tagSet(...ALWAYS_INFIX, "{", "}");
// prettier-ignore
const SPACE_AFTER = tagSet(
  ...ALWAYS_INFIX, "{", ",", ";", ":", "as", "const", "else", "for", "if", "in", "let", "match", "move", "mut", "return",
  "where", "while",
);
const NO_SPACE_BEFORE = tagSet(",", ";", ")", "]");
const NO_SPACE_AFTER = tagSet("(", "[");
const LITERALS = tagSet("<lifetime>", "<string>", "<char>", "<number>");
const OPERAND_ENDS = tagSet(")", "]", "}", ">", "@", "?");
const LIST_ENDS = tagSet(")", "]", "}", ">");

/** What only the tree can tell about tokens, such as whether a `<` compares or opens generic arguments. */
class Layout {
  /** By token, whether a space comes before it. */
  readonly spaces = new Map<number, boolean>();
  /** By comma, whether it is printed. */
  readonly commas = new Map<number, boolean>();

  constructor(private readonly tokens: Tokens) {}

  add(node: Node): void {
    const { tokens, spaces, commas } = this;
    switch (node.kind) {
      case "binary":
        this.infix(node.left.last + 1, node.right.first - 1);
        break;
      case "is":
        this.infix(node.operand.last + 1, node.variant.first - 1);
        break;
      case "matches":
        this.infix(node.operand.last + 1, node.pattern.first - 1);
        break;
      case "or-pattern":
        for (const { first } of node.patterns.slice(1)) this.infix(first - 1, first - 1);
        break;
      case "field":
        spaces.set(node.name.first - 1, false).set(node.name.first, false);
        break;
      case "closure":
      case "quantifier":
        spaces.set(node.body.first, true);
        this.dropCommaAfter(node.parameters.at(-1));
        break;
      case "assert":
        if (node.parameters) spaces.set((node.premise ?? node.condition).first, true).set(node.condition.first, true);
        break;
      case "attribute":
        spaces.set(node.last + 1, true);
        if (tokens.tag(tokens.partner(node.last) + 1) === "trigger") spaces.set(tokens.partner(node.last) + 2, true);
        break;
      case "clause":
        spaces.set(node.first, true).set(node.first + 1, true);
        if (tokens.tag(node.last) === ",") commas.set(node.last, false);
        break;
      case "where-clause":
        this.dropCommaAfter(node.predicates.at(-1));
        break;
      case "reference-type":
        if (node.lifetime) spaces.set(node.lifetime.last + 1, true);
        break;
      case "parameter":
        if (node.mode && node.pattern) spaces.set(node.pattern.first, true);
        break;
      case "match-arm":
        if (node.body.kind === "block") this.dropCommaAfter(node.body);
        spaces.set(node.first, true);
        break;
      case "tuple":
      case "tuple-type":
      case "tuple-pattern": {
        // The comma is what tells `(a,)` from `(a)`.
        const parts = node.kind === "tuple" ? node.elements : node.kind === "tuple-type" ? node.types : node.patterns;
        if (parts.length === 1 && tokens.tag(node.first) === "(") commas.set(node.last - 1, true);
        break;
      }
      default:
    }
  }

  private dropCommaAfter(node: Span | undefined): void {
    if (node) this.commas.set(node.last + 1, false);
  }

  /** An operator such as `>=` or `!is` is several tokens. */
  private infix(first: number, last: number): void {
    for (let token = first; token <= last + 1; token++) this.spaces.set(token, token === first || token > last);
  }

  isDropped(token: number, { last }: Span): boolean {
    const { tokens } = this;
    if (tokens.tag(token) !== ",") return false;
    return !(this.commas.get(token) ?? (token < last && !tokens.isIn(token + 1, LIST_ENDS)));
  }

  hasSpace(previous: number, token: number): boolean {
    const { tokens } = this;
    if (tokens.isIn(token, NO_SPACE_BEFORE) || tokens.isIn(previous, NO_SPACE_AFTER)) return false;
    if (tokens.tag(previous) === "{" && tokens.tag(token) === "}") return false;
    const known = this.spaces.get(token);
    if (known !== undefined) return known;
    if (tokens.isIn(token, SPACE_BEFORE) || tokens.isIn(previous, SPACE_AFTER)) return true;
    const isWordLike = (index: number): boolean => tokens.isWord(index) || tokens.isIn(index, LITERALS);
    const startsWord = isWordLike(token) || tokens.tag(token) === "$";
    const isRelaxedBound = tokens.tag(previous) === "?" && tokens.is(token, "Sized");
    return startsWord && !isRelaxedBound && (isWordLike(previous) || tokens.isIn(previous, OPERAND_ENDS));
  }
}

/** Prints `span`, which lies within `root`. Bodies outside the span are not parsed. */
export function printCode(file: SourceFile, root: Node, span: Span = root): string {
  const { tokens } = file;
  const layout = new Layout(tokens);
  visitCode(file.tree, root, (node) => {
    if (node.first > span.last || node.last < span.first) return "skip";
    layout.add(node);
    return undefined;
  });
  const pieces: string[] = [];
  for (let token = span.first, previous = -1; token <= span.last; token++) {
    if (layout.isDropped(token, span)) continue;
    if (previous >= 0 && layout.hasSpace(previous, token)) pieces.push(" ");
    pieces.push(tokens.text(token));
    previous = token;
  }
  // A string literal may hold line ends.
  return pieces.join("").replaceAll("\r\n", "\n");
}

/**
 * What an assumption means depends on where it stands: `assume(x == 0)` says something else under another condition,
 * after another statement, or once `x` is bound anew. This sums up those surroundings, without the proof text among them.
 */
import type { Item } from "../../syntax/outline/model.js";
import { countLeading } from "../../syntax/sorted.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet } from "../../syntax/tags.js";
import type { Span } from "../../syntax/tokens.js";
import { append } from "../../common/append.js";
import { fixedText, joined, type Piece } from "./fixed-text.js";
import { partsOf } from "./parts.js";

/** A `let` or an assignment. */
interface Binding extends Span {
  readonly names: readonly string[];
  /** The tokens that it can affect. */
  readonly reach: Span;
}

const ASSIGNMENTS = tagSet("=", "+=", "-=", "*=", "/=", "%=", "^=", "&=", "|=");
const PATTERN_ENDS = tagSet("=", ":", ";");
const SEMICOLON = tagSet(";");
const PLACE_PARTS = tagSet(".", "@", "*", "[", "(", "self", "<number>");
const AFTER_OPERAND = tagSet("else", ".", "{", ",", "=", "=>", "&&", "||", "==>", "==");

export class Surroundings {
  /** For each token of the body, the opener of its group and the start of its statement. */
  private readonly openers = new Map<number, number>();
  private readonly starts = new Map<number, number>();
  private readonly bindings = new Map<string, Binding[]>();
  private readonly returns: number[] = [];
  private readonly execWords: number[];

  constructor(
    private readonly file: SourceFile,
    private readonly owner: Item,
  ) {
    const { tokens } = file;
    const code = owner.mode === "exec" ? partsOf(file, owner).body : [];
    this.execWords = code.flatMap(({ token, missable }) => (tokens.isWord(token) && !missable ? token : []));
    const pending = owner.body < 0 ? [] : [owner.body];
    for (let opener = pending.pop(); opener !== undefined; opener = pending.pop()) this.readGroup(opener, pending);
    this.returns.sort((a, b) => a - b);
  }

  private readGroup(opener: number, pending: number[]): void {
    const { tokens } = this.file;
    const closer = tokens.partner(opener);
    let start = opener + 1;
    // A match arm is reached only if those before it are not, so all the arms are one statement.
    let inArms = false;
    for (let index = start; index < closer; index = tokens.next(index)) {
      const tag = tokens.tag(index);
      this.openers.set(index, opener);
      this.starts.set(index, start);
      inArms ||= tag === "=>";
      if (tokens.isOpener(index)) pending.push(index);
      if (tag === "return" && this.owner.mode !== "exec") this.returns.push(index);
      if (index === start || tag === "let") this.readBinding(index, closer);
      const endsBlock = tag === "{" && !inArms && !tokens.isIn(tokens.next(index), AFTER_OPERAND);
      if (tag === ";" || endsBlock) start = tokens.next(index);
    }
  }

  private readBinding(first: number, closer: number): void {
    const { tokens } = this.file;
    const isLet = tokens.tag(first) === "let";
    if (isLet && tokens.tag(first - 1) === "if") return;
    let end = isLet ? tokens.findOuter(PATTERN_ENDS, first, closer) : first;
    while (!isLet && (tokens.isName(end) || tokens.isIn(end, PLACE_PARTS))) end = tokens.next(end);
    if (!isLet && !tokens.isIn(end, ASSIGNMENTS)) return;
    const last = Math.min(tokens.findOuter(SEMICOLON, end, closer), closer - 1);
    const names = this.namesIn(fixedText(this.file, { first, last: end - 1 }, { keepsFirst: true }));
    const binding = { first, last, names, reach: isLet ? { first: last, last: closer } : this.owner };
    for (const name of names) append(this.bindings, name, binding);
  }

  private namesIn(pieces: readonly Piece[]): string[] {
    const { tokens } = this.file;
    const isVariable = (token: number): boolean =>
      tokens.isName(token) && tokens.tag(token - 1) !== "." && !["ghost", "tracked"].includes(tokens.tag(token));
    return pieces.flatMap(({ token }) => (isVariable(token) ? tokens.name(token) : []));
  }

  /** How much exec code comes before the token. */
  position(token: number): number {
    return countLeading(this.execWords, (word) => word < token);
  }

  describe(site: Span): string {
    const own = [...this.path(site.first), ...fixedText(this.file, site, { isSpec: true, keepsFirst: true })];
    const exits = this.returns.filter((token) => token < site.first).flatMap((token) => this.path(token));
    const lists = [own, exits];
    const names = new Set(this.namesIn([...own, ...exits]));
    const seen = new Set<Binding>();
    // A set's iterator also visits what is added on the way.
    for (const name of names) {
      for (const binding of this.bindings.get(name) ?? []) {
        if (seen.has(binding) || site.first < binding.reach.first || site.first > binding.reach.last) continue;
        seen.add(binding);
        const pieces = [...this.path(binding.first), ...fixedText(this.file, binding, { keepsFirst: true })];
        for (const other of this.namesIn(pieces)) names.add(other);
        lists.push([{ text: binding.first < site.first ? "before" : "after", token: -1 }, ...pieces]);
      }
    }
    return lists.map(joined).join("\n");
  }

  /** The heads of the statements around the token, outermost first. */
  private path(token: number): Piece[] {
    const { tokens } = this.file;
    const heads: Piece[][] = [];
    for (let at: number | undefined = token; at !== undefined; at = this.openers.get(at)) {
      const first = this.starts.get(at);
      if (first === undefined) break;
      const branches: Span[] = [];
      for (let index = first; index < at; index = tokens.next(index)) {
        const isBranch = tokens.tag(tokens.next(index)) === "else" || tokens.tag(index - 1) === "=>";
        if (tokens.tag(index) === "{" && isBranch) branches.push(tokens.inside(index));
      }
      const head = fixedText(
        this.file,
        { first, last: at - 1 },
        { without: branches.filter((each) => each.last >= each.first) },
      );
      if (joined(head) !== "proof") heads.push(head);
    }
    return heads.reverse().flat();
  }
}

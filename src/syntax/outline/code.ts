/** Scans code that is not a list of items, such as a body, for nested items, loops and ghost regions. */
import { attributeBracket, attributesStart, hasMeta, readAttribute } from "../attributes.js";
import { MODIFIERS, TAKES_ARGUMENTS, itemKindAt } from "../parser/headers.js";
import { isMacroCall, pathStart } from "../shapes.js";
import { tagSet } from "../tags.js";
import type { Span, Tokens } from "../tokens.js";
import { GHOST_STARTS, readGhost, statement, type GhostReading } from "./ghost.js";
import { readLoop } from "./loops.js";
import { PROOF_MACROS, QUOTING_MACROS } from "../known-macros.js";
import { withSyntax, type GhostKind, type Outline, type Scope } from "./model.js";

/** What the scan needs from the reader of items. */
export interface ItemReading {
  readonly tokens: Tokens;
  readonly outline: Outline;
  holdsItems(macro: string): boolean;
  isExhausted(index: number): boolean;
  /** Returns the token after the item, or -1 if none starts here. */
  readItem(first: number, limit: number, scope: Scope): number;
}

// prettier-ignore
const ITEM_KEYWORDS = [
  "fn", "mod", "trait", "struct", "enum", "union", "type", "impl", "use", "const", "static", "extern", "macro_rules",
  "broadcast", "assume_specification", "global",
] as const;
const ALWAYS = [...ITEM_KEYWORDS, "!", "#", "for", "while", "loop"] as const;
const IN_RUST_OR_GHOST_CODE = tagSet(...ALWAYS);
const IN_VERUS_EXEC_CODE = tagSet(...ALWAYS, ...GHOST_STARTS);
const ITEM_KEYWORD_SET = tagSet(...ITEM_KEYWORDS);
/** These keywords also occur inside types and generics, so they start an item only where a statement can start. */
const AMBIGUOUS_KEYWORDS = tagSet("impl", "const", "type", "static");
const STATEMENT_BOUNDARIES = tagSet("{", "}", ";", "]");

export class CodeScanner {
  private readonly tokens: Tokens;
  /** The ghost parts of loop headers, which wait until the scan has passed the condition before them. */
  private readonly waiting: (Span & { kind: GhostKind })[] = [];
  /** Tokens below this belong to an earlier item or region, so nothing may reach back for them. */
  private floor = 0;

  constructor(
    private readonly reader: ItemReading,
    private readonly scope: Scope,
    private readonly isGhost: boolean,
  ) {
    this.tokens = reader.tokens;
  }

  scan(from: number, limit: number): void {
    const { tokens } = this;
    const wanted = this.scope.inVerus && !this.isGhost ? IN_VERUS_EXEC_CODE : IN_RUST_OR_GHOST_CODE;
    let index = (this.floor = from);
    while (index < limit && !this.reader.isExhausted(index)) {
      const region = this.waiting.at(-1);
      const stop = region?.first ?? limit;
      const found = tokens.find(wanted, index, stop);
      if (found < stop) {
        index = this.visit(found, limit);
      } else if (region) {
        this.waiting.pop();
        if (region.first >= index) index = this.addGhost({ ...region, isStatement: false });
      } else {
        return;
      }
    }
  }

  /** Handles the token and returns where to go on. */
  private visit(index: number, limit: number): number {
    const { tokens } = this;
    const tag = tokens.tag(index);
    if (tag === "!") return isMacroCall(tokens, index - 1) ? this.visitMacro(index - 1, limit) : index + 1;
    if (tag === "#") return this.visitAttribute(index, limit);
    if (tag === "for" || tag === "while" || tag === "loop") return this.visitLoop(index, tag, limit);
    if (tokens.isIn(index, ITEM_KEYWORD_SET)) return this.visitItemKeyword(index, limit);
    const ghost = readGhost(tokens, index, limit);
    return ghost ? this.addGhost(ghost) : index + 1;
  }

  private visitItemKeyword(keyword: number, limit: number): number {
    const { tokens, scope } = this;
    if (!itemKindAt(tokens, keyword) || tokens.tag(keyword - 1) === "$") return keyword + 1;
    const first = headerStart(tokens, keyword, this.floor);
    if (tokens.isIn(keyword, AMBIGUOUS_KEYWORDS) && first === keyword) {
      const opensMacroGroup =
        scope.inMacro && tokens.tag(first - 1) === "(" && ["$", "!", "=>"].includes(tokens.tag(first - 2));
      if (!tokens.isIn(first - 1, STATEMENT_BOUNDARIES) && !opensMacroGroup) return keyword + 1;
    }
    return Math.max(this.readItem(first, limit), keyword + 1);
  }

  private readItem(first: number, limit: number): number {
    const end = this.reader.readItem(first, limit, this.scope);
    this.floor = Math.max(this.floor, end);
    return end;
  }

  private visitAttribute(hash: number, limit: number): number {
    const { tokens } = this;
    const bracket = attributeBracket(tokens, hash);
    if (bracket < 0) return hash + 1;
    const end = tokens.next(bracket);
    if (this.isGhost || tokens.tag(bracket + 1) === "trigger") return end;
    const attribute = readAttribute(tokens, hash);
    if (!attribute || !hasMeta([attribute], "verus_spec")) return end;
    const itemEnd = this.readItem(attributesStart(tokens, hash, this.floor), limit);
    return itemEnd > hash ? itemEnd : this.addGhost({ ...attribute, kind: "spec-attribute", isStatement: false });
  }

  private visitMacro(name: number, limit: number): number {
    const { tokens, reader, scope } = this;
    const macro = tokens.name(name);
    const first = pathStart(tokens, name);
    const end = tokens.next(name + 2);
    if (QUOTING_MACROS.has(macro)) return end;
    if (reader.holdsItems(macro))
      return Math.max(this.readItem(attributesStart(tokens, first, this.floor), limit), end);
    if (PROOF_MACROS.has(macro) && !this.isGhost) return this.addGhost(statement(tokens, "proof-macro", first, end));
    new CodeScanner(reader, withSyntax(scope, scope.inVerus, true), this.isGhost).scan(name + 3, end - 1);
    return end;
  }

  private visitLoop(keyword: number, tag: "for" | "while" | "loop", limit: number): number {
    const loop = readLoop(this.tokens, keyword, tag, limit, this.scope.inVerus);
    if (!loop) return keyword + 1;
    this.reader.outline.loops.push({ keyword, clauses: loop.clauses, body: loop.body, owner: this.scope.parent });
    if (!this.isGhost) {
      if (loop.inlineClauses) this.waiting.push({ ...loop.inlineClauses, kind: "loop-clauses" });
      if (loop.iteratorName) this.waiting.push({ ...loop.iteratorName, kind: "loop-iterator" });
    }
    return keyword + 1;
  }

  private addGhost({ kind, first, last, isStatement }: GhostReading): number {
    const { reader, scope } = this;
    const { ghosts } = reader.outline;
    const start = isStatement ? attributesStart(this.tokens, first, this.floor) : first;
    this.floor = last + 1;
    ghosts.push({ kind, first: start, last, owner: scope.parent });
    const inside = kind === "proof-macro" ? withSyntax(scope, true, scope.inMacro) : scope;
    new CodeScanner(reader, inside, true).scan(first + 1, last + 1);
    return last + 1;
  }
}

/** Walks back from an item's keyword to its first attribute, never below `floor`. */
function headerStart(tokens: Tokens, keyword: number, floor: number): number {
  let first = keyword;
  for (;;) {
    let word = first - 1;
    if (tokens.tag(word) === ")" && tokens.isIn(tokens.partner(word) - 1, TAKES_ARGUMENTS))
      word = tokens.partner(word) - 1;
    else if (tokens.tag(word) === "<string>" && tokens.tag(word - 1) === "extern") word--;
    if (word < floor || tokens.tag(word - 1) === "$") break;
    if (tokens.tag(word) === "pub") return attributesStart(tokens, word, floor);
    if (!tokens.isIn(word, MODIFIERS)) break;
    first = word;
  }
  return attributesStart(tokens, first, floor);
}

/** Reads lists of items. It steps over expressions by their delimiters, and on broken input reports and goes on. */
import { readAttribute } from "../attributes.js";
import { tagSet } from "../tags.js";
import type { Tokens } from "../tokens.js";
import { CodeScanner, type ItemReading } from "./code.js";
import { readHeader, type Header } from "./header.js";
import { QUOTING_MACROS, STATE_MACHINES, TRANSITIONS, holdsVerusSyntax, wrapperNames } from "./macros.js";
import { Item, withSyntax, type ItemKind, type Outline, type Scope, type Wrapper } from "./model.js";
import { markVerified, modeOf } from "./modes.js";
import { readSignature } from "./signatures.js";

const BRACE = tagSet("{");
const RECOVERY_POINTS = tagSet(";", "{");
const HOLDS_ITEMS = new Set<ItemKind>(["mod", "impl", "trait", "extern-block"]);
/** Items can nest without delimiters only in nonsense such as `const A: u8 = const B: u8 = …`. */
const MAX_ITEM_DEPTH = 600;
const MAX_STEPS_PER_TOKEN = 50;

export function readOutline(tokens: Tokens, extraWrappers: readonly string[] = []): Outline {
  const reader = new OutlineReader(tokens, wrapperNames(tokens, extraWrappers));
  reader.readItems(0, tokens.count, { parent: undefined, wrapper: undefined, inVerus: false, inMacro: false });
  markVerified(reader.outline);
  return reader.outline;
}

function scopeIn(parent: Item): Scope {
  return { parent, wrapper: undefined, inVerus: parent.inVerus, inMacro: parent.inMacro };
}

class OutlineReader implements ItemReading {
  readonly outline: Outline = {
    items: [],
    roots: [],
    attributes: [],
    wrappers: [],
    ghosts: [],
    loops: [],
    problems: [],
  };
  private depth = 0;

  constructor(
    readonly tokens: Tokens,
    private readonly wrappers: ReadonlySet<string>,
  ) {}

  holdsItems(macro: string): boolean {
    return this.wrappers.has(macro) || STATE_MACHINES.has(macro);
  }

  /** Real code takes about one step for each token. Only nonsense makes the reader look ahead again and again. */
  isExhausted(index: number): boolean {
    const { tokens, outline } = this;
    if (tokens.steps <= MAX_STEPS_PER_TOKEN * (tokens.count + 1000)) return false;
    if (!outline.problems.some(({ severity }) => severity === "error")) {
      const message = "this is too far from Rust to follow, so the items from here on were not read";
      outline.problems.push({ offset: tokens.start(index), severity: "error", message });
    }
    return true;
  }

  readItems(from: number, limit: number, scope: Scope): void {
    const { tokens } = this;
    if (scope.inMacro && scope.parent?.kind !== "state-machine") {
      // Repetitions and fragments may stand anywhere, so look for keywords instead of expecting an item.
      new CodeScanner(this, scope, false).scan(this.readInnerAttributes(from, scope.parent), limit);
      return;
    }
    for (let index = this.readInnerAttributes(from, scope.parent); index < limit && !this.isExhausted(index);) {
      const end = tokens.tag(index) === ";" ? index + 1 : this.readItem(index, limit, scope);
      index = this.readInnerAttributes(end > index ? end : this.recover(index, limit, scope), scope.parent);
    }
  }

  private readInnerAttributes(from: number, owner: Item | undefined): number {
    let index = from;
    while (this.tokens.tag(index + 1) === "!") {
      const attribute = readAttribute(this.tokens, index);
      if (!attribute) break;
      (owner ?? this.outline).attributes.push(attribute);
      index = attribute.last + 1;
    }
    return index;
  }

  private recover(index: number, limit: number, scope: Scope): number {
    const { tokens } = this;
    const end = Math.min(tokens.next(tokens.findOuter(RECOVERY_POINTS, index, limit)), limit);
    if (scope.parent?.kind === "state-machine" && tokens.is(index, "fields")) {
      this.addGhostItem("state-fields", index, index, index + 1, scope);
      return end;
    }
    this.warn(index, scope, "expected an item here");
    new CodeScanner(this, scope, false).scan(index, end);
    return end;
  }

  private warn(index: number, scope: Scope, message: string): void {
    const { tokens, outline } = this;
    // Later complaints are mostly echoes of the first.
    if (scope.inMacro || tokens.problems.length > 0 || outline.problems.length > 0) return;
    outline.problems.push({ offset: tokens.start(index), severity: "warning", message });
  }

  readItem(first: number, limit: number, scope: Scope): number {
    const header = this.depth < MAX_ITEM_DEPTH ? readHeader(this.tokens, first) : undefined;
    if (!header || header.keyword >= limit) return -1;
    this.depth++;
    const end =
      (header.kind === "macro-call" ? this.readKnownMacro(header, scope) : undefined) ??
      this.readPlainItem(header, limit, scope);
    this.depth--;
    return end;
  }

  private readPlainItem(header: Header, limit: number, scope: Scope): number {
    const item = new Item(header.kind, header.first, header.head, header.keyword, scope);
    item.attributes = header.attributes;
    item.visibility = header.visibility;
    item.modifiers = header.modifiers;
    item.mode = modeOf(item);
    if (!readSignature(this.tokens, item, limit))
      this.warn(item.nameToken, scope, `this ${item.kind} has neither a body nor a \`;\``);
    this.add(item);
    if (item.body >= 0 || item.value) this.readBody(item);
    return item.last + 1;
  }

  private add(item: Item): void {
    item.index = this.outline.items.push(item) - 1;
    (item.parent?.children ?? this.outline.roots).push(item);
  }

  private readBody(item: Item): void {
    const { tokens } = this;
    const scope = scopeIn(item);
    const { first, last } = item.value ?? tokens.inside(item.body);
    if (HOLDS_ITEMS.has(item.kind)) {
      this.readItems(first, last + 1, scope);
    } else if (item.kind === "macro-rules" || item.kind === "macro-call") {
      if (item.kind === "macro-call" && QUOTING_MACROS.has(item.name)) return;
      const inVerus = scope.inVerus || (item.kind === "macro-call" && holdsVerusSyntax(tokens, item.body));
      new CodeScanner(this, withSyntax(scope, inVerus, true), false).scan(first, last + 1);
    } else if (item.kind === "fn" || item.kind === "const" || item.kind === "static") {
      new CodeScanner(this, scope, item.mode !== "exec").scan(this.readInnerAttributes(first, item), last + 1);
    }
  }

  /** Wrappers, state machines and their transitions. */
  private readKnownMacro({ first, keyword, attributes }: Header, scope: Scope): number | undefined {
    const { tokens } = this;
    const name = tokens.name(keyword);
    const opener = keyword + 2;
    const closer = tokens.partner(opener);
    const last = tokens.tag(closer + 1) === ";" ? closer + 1 : closer;
    if (this.wrappers.has(name)) {
      const wrapper: Wrapper = { first, last, name, opener, attributes, outer: scope.wrapper, inMacro: scope.inMacro };
      this.outline.wrappers.push(wrapper);
      this.readItems(opener + 1, closer, { parent: scope.parent, wrapper, inVerus: true, inMacro: scope.inMacro });
    } else if (STATE_MACHINES.has(name)) {
      const machine = this.addGhostItem(
        "state-machine",
        first,
        keyword,
        opener,
        withSyntax(scope, true, scope.inMacro),
      );
      machine.attributes = [...attributes];
      machine.last = last;
      const block = tokens.findOuter(BRACE, opener + 1, closer);
      if (block < closer) this.readItems(block + 1, tokens.partner(block), scopeIn(machine));
    } else if (scope.parent?.kind === "state-machine" && TRANSITIONS.has(name)) {
      this.addGhostItem("transition", first, keyword, opener, scope).attributes = attributes;
    } else {
      return undefined;
    }
    return last + 1;
  }

  /** The parts of a state machine. Those written as macros are named by the first word inside. */
  private addGhostItem(kind: ItemKind, first: number, keyword: number, body: number, scope: Scope): Item {
    const { tokens } = this;
    const item = new Item(kind, first, keyword, keyword, scope);
    if (kind !== "state-fields") {
      item.nameToken = body + 1;
      while (tokens.tag(item.nameToken) === "#") item.nameToken = tokens.next(item.nameToken + 1);
    }
    item.name = tokens.name(item.nameToken);
    item.mode = "spec";
    item.body = body;
    item.last = Math.max(body, tokens.partner(body));
    this.add(item);
    return item;
  }
}

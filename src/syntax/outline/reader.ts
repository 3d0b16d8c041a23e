/** Derives the outline from the tree's items. Bodies and macros are only skimmed, for the items and ghost code in them. */
import { readAttribute } from "../attributes.js";
import { QUOTING_MACROS, STATE_MACHINES, TRANSITIONS, holdsVerusSyntax } from "../known-macros.js";
import type { ParseContext } from "../parser/cursor.js";
import { optionalItem } from "../parser/items.js";
import { parseAt, type SyntaxTree } from "../parser/parse.js";
import type { Tokens } from "../tokens.js";
import type { Deferred } from "../tree/base.js";
import type { Node, NodeOf } from "../tree/nodes.js";
import { CodeScanner, type ItemReading } from "./code.js";
import { outlineItem, type HeadedItem } from "./items.js";
import { Item, withSyntax, type ItemKind, type Outline, type Scope, type Wrapper } from "./model.js";
import { markVerified } from "./modes.js";
import { itemAt } from "./navigate.js";

/** Items can nest without delimiters only in nonsense such as `const A: u8 = const B: u8 = …`. */
const MAX_ITEM_DEPTH = 600;
const MAX_STEPS_PER_TOKEN = 50;

export function readOutline({ root, context }: SyntaxTree): Outline {
  const reader = new OutlineReader(context);
  reader.addNodes(root.items, { parent: undefined, wrapper: undefined, inVerus: false, inMacro: false });
  reader.warnOfSignatures();
  markVerified(context.tokens, reader.outline);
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
  readonly tokens: Tokens;
  private depth = 0;

  constructor(private readonly context: ParseContext) {
    this.tokens = context.tokens;
  }

  holdsItems(macro: string): boolean {
    return this.context.wrappers.has(macro) || STATE_MACHINES.has(macro);
  }

  /** Real code takes about one step for each token. Only nonsense makes the skim look ahead again and again. */
  isExhausted(index: number): boolean {
    const { tokens, outline } = this;
    if (tokens.steps <= MAX_STEPS_PER_TOKEN * (tokens.count + 1000)) return false;
    if (!outline.problems.some(({ severity }) => severity === "error")) {
      const message = "this is too far from Rust to follow, so the items from here on were not read";
      outline.problems.push({ offset: tokens.start(index), severity: "error", message });
    }
    return true;
  }

  readItem(first: number, limit: number, scope: Scope): number {
    const { tokens, wrappers, abandoned } = this.context;
    const place = { tokens, wrappers, abandoned, first, limit, isVerus: scope.inVerus };
    const node = this.depth < MAX_ITEM_DEPTH ? parseAt(place, optionalItem) : undefined;
    if (!node) return -1;
    this.depth++;
    this.addNodes([node], scope);
    this.depth--;
    return node.last + 1;
  }

  addNodes(nodes: readonly Node[], scope: Scope): void {
    for (const node of nodes) {
      if (node.kind === "attribute") {
        (scope.parent ?? this.outline).attributes.push(node);
      } else if (node.kind === "state-fields") {
        this.addGhostItem("state-fields", node.first, node.first, node.fields.first, scope);
      } else if (!("header" in node)) {
        this.warn(node.first, scope, "expected an item here");
        new CodeScanner(this, scope, false).scan(node.first, node.last + 1);
      } else if (node.kind !== "macro-item" || !this.addKnownMacro(node, scope)) {
        this.addItem(node, scope);
      }
    }
  }

  /** A mistake in an expression leaves the outline right, but one in a signature may not. */
  warnOfSignatures(): void {
    for (const { start, message } of this.context.errors) {
      const token = this.tokens.indexAt(start);
      const item = itemAt(this.outline, token);
      const code = item?.clauses.find(({ first }) => first > item.keyword) ?? item?.value;
      if (item && token >= item.head && token < (code?.first ?? Infinity)) this.warn(token, item, message);
    }
  }

  private addList(list: Deferred<Node>, scope: Scope): void {
    // In a macro, repetitions and fragments may stand anywhere, so the skim looks for keywords instead.
    if (scope.inMacro && scope.parent?.kind !== "state-machine") this.skim(list.opener, scope, false);
    else this.addNodes(list.nodes, scope);
  }

  private skim(opener: number, scope: Scope, isGhost: boolean): void {
    const { tokens } = this;
    let index = opener + 1;
    while (tokens.tag(index + 1) === "!") {
      const attribute = readAttribute(tokens, index);
      if (!attribute) break;
      (scope.parent ?? this.outline).attributes.push(attribute);
      index = attribute.last + 1;
    }
    new CodeScanner(this, scope, isGhost).scan(index, tokens.partner(opener));
  }

  private warn(index: number, { inMacro }: Scope, message: string): void {
    const { tokens, outline } = this;
    // Later complaints are mostly echoes of the first.
    if (inMacro || tokens.problems.length > 0 || outline.problems.length > 0) return;
    outline.problems.push({ offset: tokens.start(index), severity: "warning", message });
  }

  private addItem(node: HeadedItem, outer: Scope): void {
    const { tokens } = this;
    const item = this.add(outlineItem(tokens, node, outer));
    const { kind, body, value } = item;
    if (body < 0 && tokens.tag(item.last) !== ";")
      this.warn(item.nameToken, outer, `this ${kind} has neither a body nor a \`;\``);
    if (body < 0 && !value) return;
    const scope = scopeIn(item);
    if ("items" in node && node.items) {
      this.addList(node.items, scope);
    } else if (kind === "macro-rules" || (kind === "macro-call" && !QUOTING_MACROS.has(item.name))) {
      const inVerus = scope.inVerus || (kind === "macro-call" && holdsVerusSyntax(tokens, body, this.context.wrappers));
      new CodeScanner(this, withSyntax(scope, inVerus, true), false).scan(body + 1, tokens.partner(body));
    } else if (value) {
      new CodeScanner(this, scope, item.mode !== "exec").scan(value.first, value.last + 1);
    } else if (kind === "fn" || kind === "const" || kind === "static") {
      this.skim(body, scope, item.mode !== "exec");
    }
  }

  private add(item: Item): Item {
    item.index = this.outline.items.push(item) - 1;
    (item.parent?.children ?? this.outline.roots).push(item);
    return item;
  }

  /** Wrappers, state machines and their transitions. Returns whether the call was one of them. */
  private addKnownMacro({ first, last, header, call }: NodeOf<"macro-item">, scope: Scope): boolean {
    const { name, contents } = call;
    const { opener } = contents;
    const { inMacro } = scope;
    const attributes = [...header.attributes];
    if (this.context.wrappers.has(name)) {
      const wrapper: Wrapper = { first, last, name, opener, attributes, outer: scope.wrapper, inMacro };
      this.outline.wrappers.push(wrapper);
      this.addList(contents, { parent: scope.parent, wrapper, inVerus: true, inMacro });
    } else if (STATE_MACHINES.has(name)) {
      const machine = this.addGhostItem(
        "state-machine",
        first,
        header.keyword,
        opener,
        withSyntax(scope, true, inMacro),
      );
      machine.attributes = attributes;
      machine.last = last;
      const [node] = contents.nodes;
      if (node?.kind === "state-machine" && node.items) this.addList(node.items, scopeIn(machine));
    } else if (scope.parent?.kind === "state-machine" && TRANSITIONS.has(name)) {
      this.addGhostItem("transition", first, header.keyword, opener, scope).attributes = attributes;
    } else {
      return false;
    }
    return true;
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
    return this.add(item);
  }
}

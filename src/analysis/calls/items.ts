/** Reads an item's signature, contract and body into steps. */
import type { Item } from "../../syntax/outline/model.js";
import { readBindings, resultColon } from "../../syntax/outline/navigate.js";
import { tagSet } from "../../syntax/tags.js";
import type { Span } from "../../syntax/tokens.js";
import { ExpressionReader } from "./expressions.js";
import { Flag, OPAQUE, Op } from "./steps.js";

const SELF = tagSet("self");

export class ItemReader extends ExpressionReader {
  readItem(item: Item): void {
    try {
      this.readParts(item);
    } finally {
      this.variables.restore(0);
    }
  }

  private readParts(item: Item): void {
    const { tokens, writer } = this;
    this.inVerus = item.inVerus || item.kind === "macro-rules";
    this.inMacroDefinition = item.inMacro || item.kind === "macro-rules";
    this.passOver(item.children);
    this.hasInnerScopes = item.children.some(({ kind }) => kind !== "broadcast-use");
    this.bindSignature(item);
    const { mark } = this.variables;
    if (item.clauses.length > 0) this.bindResult(item);
    writer.flags = Flag.inContract;
    this.clauses(item.clauses);
    this.variables.restore(mark);
    writer.flags = item.kind === "macro-call" ? Flag.inMacroArguments : 0;
    const code = item.value ?? (item.body < 0 ? undefined : tokens.inside(item.body));
    // A transition is ghost code, in which `assert … by { … }` may call lemmas.
    if (code && item.kind === "macro-rules" && tokens.tag(item.keyword) === "macro_rules") this.macroRules(code);
    else if (code) this.span(code, item.kind === "transition" ? "proof" : item.mode);
  }

  /** Only what follows each `=>` is code. */
  private macroRules({ first, last }: Span): void {
    const { tokens } = this;
    for (let index = first; index <= last; index = tokens.next(index)) {
      if (tokens.tag(index - 1) === "=>" && tokens.isOpener(index)) this.span(tokens.inside(index), "exec");
      this.variables.restore(0);
    }
  }

  private bindSignature({ params }: Item): void {
    const { variables, writer } = this;
    let position = 0;
    for (const { pattern, isSelf } of readBindings(this.tokens, params)) {
      if (isSelf)
        variables.bind(this.tokens.findOuter(SELF, pattern.first, pattern.last), writer.add(Op.self, OPAQUE, ""));
      else variables.bindPattern(pattern, writer.add(Op.parameter, OPAQUE, "", position++));
    }
  }

  private bindResult({ type, clauses }: Item): void {
    const { tokens, variables, writer } = this;
    const colon = type ? resultColon(tokens, type.first) : -1;
    const arrow = (clauses[0]?.first ?? 0) - 1;
    let pattern: Span | undefined;
    if (type && colon >= 0) pattern = { first: type.first + 1, last: colon - 1 };
    else if (tokens.tag(arrow) === "=>") pattern = { first: tokens.partner(arrow - 1), last: arrow - 1 };
    if (pattern) variables.bindPattern(pattern, writer.add(Op.result, OPAQUE, ""));
  }
}

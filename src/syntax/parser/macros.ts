/** Macro calls. Their arguments stay tokens, and are also parsed where they are items, statements or expressions. */
import { PROOF_MACROS, QUOTING_MACROS, STATE_MACHINES, holdsVerusSyntax } from "../known-macros.js";
import { tagSet } from "../tags.js";
import type { AttributeNode, MacroCall, Path, Repetition } from "../tree/base.js";
import type { Item, StateFields, StateMachine } from "../tree/items.js";
import type { Node } from "../tree/nodes.js";
import { NONE, type Cursor } from "./cursor.js";
import { fields } from "./declarations.js";
import { expression } from "./expressions.js";
import { generics, whereClause } from "./generics.js";
import { outerAttributes } from "./attributes.js";
import { item, items } from "./items.js";
import { name } from "./paths.js";
import { statements } from "./statements.js";

const REPEATERS = tagSet("*", "+", "?");
const SEPARATORS = tagSet(",", ";", "=>");

export function repetition(p: Cursor): Repetition {
  const first = p.position++;
  p.skip();
  const hasSeparator = p.atAny(REPEATERS, 1) && !p.atOpener() && !p.at("*") && !p.at("?");
  if (hasSeparator) p.position++;
  if (p.atAny(REPEATERS)) p.position++;
  return p.finish(first, { kind: "repetition" });
}

/** Whether the path that was just read names a macro. */
export function atMacroArguments(p: Cursor): boolean {
  return p.at("!") && p.atOpener(1);
}

/** The number of tokens in the `a::b::name` before a `!` and an opener; 0 if no macro call starts here. */
export function macroPathLength(p: Cursor): number {
  let ahead = Number(p.at("::"));
  for (;;) {
    if (p.peek(ahead) === "$") ahead++;
    if (p.peek(ahead) === "<end>" || !p.tokens.isWord(p.position + ahead++)) return 0;
    if (p.peek(ahead) !== "::") break;
    ahead++;
  }
  return p.atName(ahead - 1) && p.peek(ahead) === "!" && p.atOpener(ahead + 1) ? ahead : 0;
}

export function atBracedMacro(p: Cursor): boolean {
  const length = macroPathLength(p);
  return length > 0 && p.peek(length + 1) === "{";
}

export function macroCall(p: Cursor, path: Path): MacroCall {
  const macro = path.segments.at(-1)?.name ?? "";
  p.position++;
  const known = grammarOf(macro, p.context.wrappers);
  const contents = known ? p.defer(known, true) : p.defer(unknownArguments);
  return p.finish(path.first, { kind: "macro-call", path, name: macro, contents });
}

function grammarOf(macro: string, wrappers: ReadonlySet<string>): ((p: Cursor) => readonly Node[]) | undefined {
  if (QUOTING_MACROS.has(macro)) return () => NONE;
  // Its invariants are written in a language of their own.
  if (macro.startsWith("struct_with_invariants")) return (p) => items(p.trial());
  if (wrappers.has(macro)) return items;
  if (STATE_MACHINES.has(macro)) return (p) => [stateMachine(p.trial())];
  return PROOF_MACROS.has(macro) && macro !== "proof_with" ? statements : undefined;
}

/** No error in them is the file's, since only the macro knows what it accepts. */
function unknownArguments(p: Cursor): readonly Node[] {
  p.isVerus ||= holdsVerusSyntax(p.tokens, p.position - 1, p.context.wrappers);
  for (const production of [expressionList, statements, items]) {
    const trial = p.trial();
    const nodes = production(trial);
    if (trial.context.errors.length === 0) return nodes;
  }
  return NONE;
}

function expressionList(p: Cursor): Node[] {
  const list: Node[] = [];
  while (!p.atEnd()) {
    const isLet = p.at("let");
    list.push(expression(p));
    if (isLet && p.at(";")) p.complain("this is a statement");
    if (p.atAny(SEPARATORS)) p.position++;
    else break;
  }
  if (!p.atEnd()) p.complain("expected `,`");
  return list;
}

function stateMachine(p: Cursor): StateMachine {
  const first = p.position;
  outerAttributes(p);
  const header = { name: name(p), generics: generics(p), where: whereClause(p) };
  return p.finish(first, { kind: "state-machine", ...header, items: p.at("{") ? p.defer(machineParts) : undefined });
}

function machineParts(p: Cursor): (Item | AttributeNode | StateFields)[] {
  const parts: (Item | AttributeNode | StateFields)[] = [];
  while (!p.atEnd()) {
    if (p.eat(";")) continue;
    const isFields = p.atWord("fields") && p.peek(1) === "{";
    parts.push(isFields ? p.finish<StateFields>(p.position++, { kind: "state-fields", fields: fields(p) }) : item(p));
  }
  return parts;
}

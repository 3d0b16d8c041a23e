import type { Item } from "../../syntax/outline/model.js";
import type { Span, Tokens } from "../../syntax/tokens.js";

/**
 * Whether showing that a recursive function ends may take facts about other functions. It does not where the measure
 * and each recursive call's arguments are made of variables, fields and arithmetic alone.
 */
export function terminationNeedsFacts(tokens: Tokens, { clauses, body, name }: Item): boolean {
  const measure = clauses.find(({ keyword }) => keyword === "decreases");
  if (!measure || body < 0) return false;
  if (hasCall(tokens, { first: measure.first + 1, last: measure.last })) return true;
  let isRecursive = false;
  for (let index = body; index < tokens.partner(body); index++) {
    if (tokens.tag(index) === "proof") return true;
    if (!tokens.is(index, name)) continue;
    if (tokens.tag(index + 1) !== "(" || hasCall(tokens, tokens.inside(index + 1))) return true;
    if (!hasPlainReceiver(tokens, index)) return true;
    isRecursive = true;
  }
  // Without a call of its own name, it recurses through another function.
  return !isRecursive;
}

function hasCall(tokens: Tokens, { first, last }: Span): boolean {
  for (let index = first; index <= last; index++) {
    const tag = tokens.tag(index);
    const follows = index > first && (tokens.isName(index - 1) || tokens.tag(index - 1) === ">");
    if (tag === "@" || tag === "[" || tag === "!" || (tag === "(" && follows)) return true;
  }
  return false;
}

function hasPlainReceiver(tokens: Tokens, method: number): boolean {
  let index = method;
  while (tokens.tag(index - 1) === "." || tokens.tag(index - 1) === "->") {
    index -= 2;
    if (tokens.tag(index) === ")") {
      const opener = tokens.partner(index);
      return !tokens.isName(opener - 1) && !hasCall(tokens, tokens.inside(opener));
    }
    if (!tokens.isWord(index) && tokens.tag(index) !== "<number>") return false;
  }
  return true;
}

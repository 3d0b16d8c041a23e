/** Reads text of no known grammar, such as a macro's, as the statements and expressions that can be made out in it. */
import { tagSet } from "../tags.js";
import type { AttributeNode, ErrorNode } from "../tree/base.js";
import type { Expression, Statement } from "../tree/expressions.js";
import { anyAttributes } from "./attributes.js";
import type { Cursor } from "./cursor.js";
import { expression } from "./expressions.js";
import { statement } from "./statements.js";

const SEPARATORS = tagSet(",", ";", "=>");

/** Up to the end of the group. Only separators, labels and stray tokens are passed over. */
export function fragments(p: Cursor): (Statement | AttributeNode)[] {
  const list: (Statement | AttributeNode)[] = [];
  while (!p.atEnd()) {
    const first = p.position;
    if (p.atName() && p.peek(1) === ":") p.position += 2;
    else if (p.at("#") && p.peek(1) === "!") for (const each of anyAttributes(p)) list.push(each);
    else if (!p.atAny(SEPARATORS)) list.push(statement(p));
    if (p.position === first) p.position++;
  }
  return list;
}

/** One expression that fills a group. If more follows it, the result is an error that holds it all. */
export function soleExpression(p: Cursor): Expression {
  const first = p.position;
  const value = expression(p);
  p.eat(",");
  if (p.atEnd()) return value;
  p.complain("expected the end of the group");
  return p.finish<ErrorNode>(first, { kind: "error", fragments: [value, ...fragments(p)] });
}

/** What must hold for the syntax tree of any text at all. */
import { fail } from "node:assert";
import { codeChildrenOf } from "../../src/syntax/code.js";
import { lex } from "../../src/syntax/lexer.js";
import { SyntaxTree } from "../../src/syntax/parser/parse.js";
import type { Node } from "../../src/syntax/tree/nodes.js";
import { childrenOf, visit } from "../../src/syntax/tree/visit.js";

/** Real code takes about 7. The rest is room for nonsense, in which the parser looks further ahead. */
const MAX_STEPS_PER_TOKEN = 300;

/** Parses every body, and the code in macros. Throws if a node is out of place, or the work was out of proportion. */
export function judgeTree(text: string): void {
  const tree = new SyntaxTree(lex(text));
  const { tokens } = tree.context;
  const describe = ({ kind, start, end }: Node): string => `${kind} ${start}..${end}`;
  for (const childrenIn of [childrenOf, (node: Node) => codeChildrenOf(tree, node)]) {
    const judgeChildren = (parent: Node): void => {
      let next = parent.first;
      for (const child of childrenIn(parent).filter(({ first, last }) => first <= last)) {
        if (child.first < next || child.last > parent.last)
          fail(`${describe(child)} is out of place in ${describe(parent)}`);
        if (child.start !== tokens.start(child.first) || child.end !== tokens.end(child.last))
          fail(`${describe(child)} is not the text of its tokens`);
        next = child.last + 1;
      }
    };
    visit(tree.root, judgeChildren, childrenIn);
  }
  const steps = parsingSteps(text);
  if (steps > MAX_STEPS_PER_TOKEN * (tokens.count + 1)) fail(`${tokens.count} tokens took ${steps} steps to parse`);
}

/** How often the parser looks at a token while it parses the whole text. Unlike a time, this is the same in every run. */
export function parsingSteps(text: string): number {
  const tokens = lex(text);
  const plain = { tag: tokens.tag.bind(tokens), isIn: tokens.isIn.bind(tokens), find: tokens.find.bind(tokens) };
  let steps = 0;
  tokens.tag = (index) => (steps++, plain.tag(index));
  tokens.isIn = (index, set) => (steps++, plain.isIn(index, set));
  tokens.find = (set, from, to) => {
    const found = plain.find(set, from, to);
    steps += found - (from ?? 0);
    return found;
  };
  new SyntaxTree(tokens).allErrors();
  return steps;
}

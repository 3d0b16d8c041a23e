import {
  GHOST_WORDS,
  ghostBindings,
  isGhostLet,
  modeOfWord,
  type GhostMode,
} from "../../src/analysis/ghost-bindings.js";
import { append } from "../../src/analysis/names/scope.js";
import { fileRule } from "../../src/engine/rule.js";
import type { Item } from "../../src/syntax/outline/model.js";
import { countLeading } from "../../src/syntax/sorted.js";
import { tagSet } from "../../src/syntax/tags.js";
import type { Span, Tokens } from "../../src/syntax/tokens.js";
import { boundVariables } from "../support/bindings.js";
import { hasCheckedBody, inheritsContract } from "../support/contracts.js";
import { inVerus } from "../support/site-rule.js";

const PATTERN_ENDS = tagSet("=", ":", ";");
const STATEMENT_END = tagSet(";");
const VALUE = tagSet("=", ";");
const MACRO_VARIABLE = tagSet("$");

interface Declaration {
  readonly pattern: Span;
  readonly mode: GhostMode;
  /** Where its variables are in scope. */
  readonly scope: Span;
  readonly isParameter: boolean;
}

export default fileRule({
  id: "verus-ghost-tracking",
  group: "verus",
  summary: "A ghost or tracked variable that is never read, or such a parameter that is never used.",
  explanation: `It is usually left over from an earlier proof, or a sign that a contract forgot to mention it. rustc cannot tell: ghost code is erased before its lints run. A use in a contract, an invariant or a macro counts; an assignment does not.

Exempt are names that start with \`_\`, functions whose body Verus does not check, and the parameters of trait methods, which every impl must have.`,
  help: "remove it, or start its name with `_` if it is there to trigger a quantifier or to be consumed",
  example: {
    bad: inVerus("fn clear(v: &mut Vec<u8>) {\n    let ghost before = v@;\n    v.clear();\n}"),
    good: inVerus(
      "fn clear(v: &mut Vec<u8>) {\n    let ghost before = v@;\n    v.clear();\n    assert(v@.len() <= before.len());\n}",
    ),
  },
  wants: ({ tokens }) => tokens.has(GHOST_WORDS),
  check({ file, report }) {
    const { tokens } = file;
    for (const item of file.outline.items) {
      if (!hasCheckedBody(item) || tokens.find(GHOST_WORDS, item.first, item.last) === item.last) continue;
      // What a macro's caller passes in may hold the use.
      if (item.inMacro && tokens.find(MACRO_VARIABLE, item.params, item.last) < item.last) continue;
      const declarations = [...parametersOf(tokens, item), ...variablesOf(tokens, item)];
      if (declarations.length === 0) continue;
      const binders = file.shared(boundVariables);
      const reads = readsIn(tokens, item, binders);
      for (const { pattern, mode, scope, isParameter } of declarations) {
        for (const variable of within(binders, pattern)) {
          const name = tokens.name(variable);
          const uses = reads.get(name) ?? [];
          const next = uses[countLeading(uses, (use) => use < scope.first)] ?? Infinity;
          const isInAttribute = isParameter && (uses[0] ?? Infinity) < item.head;
          if (name.startsWith("_") || next <= scope.last || isInAttribute) continue;
          const fault = isParameter ? `parameter \`${name}\` is never used` : `variable \`${name}\` is never read`;
          report({ ...tokens.range(variable), message: `${mode} ${fault}` });
        }
      }
    }
  },
});

function within(sorted: readonly number[], { first, last }: Span): number[] {
  const from = countLeading(sorted, (token) => token < first);
  return sorted.slice(
    from,
    countLeading(sorted, (token) => token <= last),
  );
}

function parametersOf(tokens: Tokens, item: Item): Declaration[] {
  if (inheritsContract(item) || item.parent?.kind === "trait") return [];
  const scope = { first: tokens.partner(item.params), last: item.last };
  return ghostBindings(tokens, item).map(({ pattern, mode }) => ({ pattern, mode, scope, isParameter: true }));
}

/** The function's own `let`s, without those of the items nested in it. */
function variablesOf(tokens: Tokens, item: Item): Declaration[] {
  const declarations: Declaration[] = [];
  const blockEnds: number[] = [];
  let nested = 0;
  for (let index = item.body; index < item.last; index++) {
    const child = item.children[nested];
    if (child && index >= child.first) {
      index = child.last;
      nested++;
    } else if (tokens.tag(index) === "{" && tokens.tag(index - 1) !== "!") {
      // A macro's braces make no scope: what `proof_decl!` declares outlives it.
      blockEnds.push(tokens.partner(index));
    } else if (index === blockEnds.at(-1)) {
      blockEnds.pop();
    } else if (tokens.tag(index) === "let") {
      const declaration = ghostLetAt(tokens, index, blockEnds.at(-1) ?? item.last);
      if (declaration) declarations.push(declaration);
    }
  }
  return declarations;
}

function ghostLetAt(tokens: Tokens, keyword: number, blockEnd: number): Declaration | undefined {
  const patternEnd = tokens.findOuter(PATTERN_ENDS, keyword, blockEnd);
  const value = tokens.findOuter(VALUE, patternEnd, blockEnd) + 1;
  const isWrapped = (word: number): boolean => tokens.isIn(word, GHOST_WORDS) && tokens.tag(word + 1) === "(";
  const word = [keyword + 1, value].find((each) => isGhostLet(tokens, each) || isWrapped(each));
  const mode = word === undefined ? undefined : modeOfWord(tokens.tag(word));
  if (!mode || ["if", "while", "&&"].includes(tokens.tag(keyword - 1))) return undefined;
  const scope = { first: tokens.findOuter(STATEMENT_END, patternEnd, blockEnd), last: blockEnd };
  return { pattern: { first: keyword + 1, last: patternEnd - 1 }, mode, scope, isParameter: false };
}

/** By name, the tokens that may read a variable. */
function readsIn(tokens: Tokens, item: Item, binders: readonly number[]): Map<string, number[]> {
  const bound = new Set(within(binders, item));
  const reads = new Map<string, number[]>();
  for (let index = item.first; index < item.last; index++) {
    if (!tokens.isName(index) || bound.has(index) || tokens.tag(index - 1) === ".") continue;
    const isAssigned = tokens.tag(index + 1) === "=" && tokens.tag(index - 1) !== "*";
    if (!isAssigned) append(reads, tokens.name(index), index);
  }
  return reads;
}

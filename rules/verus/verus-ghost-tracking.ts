import {
  GHOST_WORDS,
  countLeading,
  fileRule,
  ghostBindings,
  inVerus,
  isGhostLet,
  modeOfWord,
  nameIndexOf,
  tagSet,
  variablesWithin,
  type GhostMode,
  type Item,
  type SourceFile,
  type Span,
  type Tokens,
} from "../../src/rule-api.js";
import { hasCheckedBody, inheritsContract } from "./shared/contracts.js";

const PATTERN_ENDS = tagSet("=", ":", ";");
const STATEMENT_END = tagSet(";");
const VALUE = tagSet("=", ";");
const LETS_AND_BLOCKS = tagSet("let", "{");
const BEFORE_CONDITION = tagSet("if", "while", "&&");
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
      for (const { pattern, mode, scope, isParameter } of parametersOf(tokens, item).concat(
        variablesOf(tokens, item),
      )) {
        for (const variable of variablesWithin(file, pattern)) {
          const name = tokens.name(variable);
          if (name.startsWith("_")) continue;
          const reads = file.shared(readsByName)(name);
          const isInAttribute = isParameter && hasWithin(reads, { first: item.first, last: item.head - 1 });
          if (isInAttribute || hasWithin(reads, scope)) continue;
          const fault = isParameter ? `parameter \`${name}\` is never used` : `variable \`${name}\` is never read`;
          report({ ...tokens.range(variable), message: `${mode} ${fault}` });
        }
      }
    }
  },
});

function hasWithin(sorted: readonly number[], { first, last }: Span): boolean {
  const next = sorted[countLeading(sorted, (token) => token < first)];
  return next !== undefined && next <= last;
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
  const next = (from: number): number => tokens.find(LETS_AND_BLOCKS, from, item.last);
  for (let index = next(item.body); index < item.last; index = next(index + 1)) {
    const child = nested < item.children.length ? item.children[nested] : undefined;
    while (blockEnds.length > 0 && (blockEnds.at(-1) as number) < index) blockEnds.pop();
    if (child && index >= child.first) {
      index = Math.max(index - 1, child.last);
      nested++;
    } else if (tokens.tag(index) === "let") {
      const declaration = ghostLetAt(tokens, index, blockEnds.at(-1) ?? item.last);
      if (declaration) declarations.push(declaration);
    } else if (tokens.tag(index - 1) !== "!") {
      // A macro's braces make no scope: what `proof_decl!` declares outlives it.
      blockEnds.push(tokens.partner(index));
    }
  }
  return declarations;
}

function modeAt(tokens: Tokens, word: number): GhostMode | undefined {
  if (!tokens.isIn(word, GHOST_WORDS)) return undefined;
  return tokens.tag(word + 1) === "(" || isGhostLet(tokens, word) ? modeOfWord(tokens.tag(word)) : undefined;
}

function ghostLetAt(tokens: Tokens, keyword: number, blockEnd: number): Declaration | undefined {
  const patternEnd = tokens.findOuter(PATTERN_ENDS, keyword, blockEnd);
  const mode = modeAt(tokens, keyword + 1) ?? modeAt(tokens, tokens.findOuter(VALUE, patternEnd, blockEnd) + 1);
  if (!mode || tokens.isIn(keyword - 1, BEFORE_CONDITION)) return undefined;
  const scope = { first: tokens.findOuter(STATEMENT_END, patternEnd, blockEnd), last: blockEnd };
  return { pattern: { first: keyword + 1, last: patternEnd - 1 }, mode, scope, isParameter: false };
}

/** Gives the tokens that may read a variable of some name. */
function readsByName(file: SourceFile): (name: string) => readonly number[] {
  const { tokens } = file;
  return file.shared(nameIndexOf).finder((token) => {
    const before = tokens.tag(token - 1);
    const isAssigned = tokens.tag(token + 1) === "=" && before !== "*";
    return variablesWithin(file, { first: token, last: token }).length === 0 && before !== "." && !isAssigned;
  });
}

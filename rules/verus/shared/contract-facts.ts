/** What each function's contract holds, for the rules that must also look at its trait's. */
import {
  implsOf,
  tagSet,
  type Codebase,
  type Definition,
  type Fact,
  type Item,
  type Range,
  type SourceFile,
  type Span,
  type Tag,
  type Tokens,
} from "../../../src/rule-api.js";
import { hasCheckedBody, hasClause, isLiterallyTrue } from "./contracts.js";

export interface FunctionFacts {
  /** An exec function whose body Verus checks. */
  readonly isChecked: boolean;
  readonly hasContract: boolean;
  /**
   * The functions that its postconditions call, other than on `old(…)`, with spaces between them. For a spec fn, those
   * that its body calls.
   */
  readonly calls: string;
  /** Whether a postcondition equates the whole of `self` or the result with something. */
  readonly pinsValue: boolean;
  /** Whether its body is just `true`. */
  readonly isTrivial: boolean;
  /** For a spec fn whose body is just one call, the function that it calls. */
  readonly delegate: string | undefined;
}

interface ContractFacts {
  /** These three are by item index, and packed because an object for each function crosses threads slowly. */
  readonly flags: Uint8Array;
  readonly calls: ReadonlyMap<number, string>;
  readonly delegates: ReadonlyMap<number, string>;
  /** The keywords of the checked loops that have no invariant. */
  readonly bareLoops: readonly (Range & { readonly keyword: string })[];
}

/** `DESCRIBED` marks the exec and spec functions that Verus looks at. */
const [DESCRIBED, CHECKED, HAS_CONTRACT, PINS_VALUE, TRIVIAL] = [1, 2, 4, 8, 16];

const PROMISES: readonly Tag[] = ["ensures", "default_ensures", "atomically"];
const AFTER_CALLEE = tagSet("(", "::");
const PATH_LINKS = tagSet(".", "::", "@");

export const contractsFact: Fact<ContractFacts> = { name: "contracts", collect: collectContracts };

function collectContracts({ tokens, outline }: SourceFile): ContractFacts {
  const flags = new Uint8Array(outline.items.length);
  const calls = new Map<number, string>();
  const delegates = new Map<number, string>();
  for (const item of outline.items) {
    if (item.kind !== "fn" || !item.verified || item.mode === "proof") continue;
    const facts = describe(tokens, item);
    flags[item.index] =
      DESCRIBED |
      (facts.isChecked ? CHECKED : 0) |
      (facts.hasContract ? HAS_CONTRACT : 0) |
      (facts.pinsValue ? PINS_VALUE : 0) |
      (facts.isTrivial ? TRIVIAL : 0);
    if (facts.calls !== "") calls.set(item.index, facts.calls);
    if (facts.delegate !== undefined) delegates.set(item.index, facts.delegate);
  }
  const bareLoops = outline.loops
    .filter(({ owner, body }) => owner?.mode === "exec" && hasCheckedBody(owner) && tokens.partner(body) > body + 1)
    .filter(({ clauses }) => !clauses.some(({ keyword }) => keyword.startsWith("invariant")))
    .map(({ keyword }) => ({ ...tokens.range(keyword), keyword: tokens.tag(keyword) }));
  return { flags, calls, delegates, bareLoops };
}

function describe(tokens: Tokens, item: Item): FunctionFacts {
  const promises = item.clauses.filter(({ keyword }) => PROMISES.includes(keyword));
  const code = item.mode === "spec" && item.body >= 0 ? [tokens.inside(item.body)] : promises;
  const isMember = item.parent?.kind === "impl" || item.parent?.kind === "trait";
  return {
    isChecked: item.mode === "exec" && hasCheckedBody(item),
    hasContract: hasClause(item, "requires", "ensures", "default_ensures", "returns", "atomically"),
    calls: isMember || item.mode === "spec" ? callsIn(tokens, code).join(" ") : "",
    isTrivial: item.body >= 0 && isLiterallyTrue(tokens, tokens.inside(item.body)),
    delegate: item.mode === "spec" && item.body >= 0 ? soleCall(tokens, tokens.inside(item.body)) : undefined,
    pinsValue: hasClause(item, "returns") || (isMember && promises.some((span) => pinsValue(tokens, item, span))),
  };
}

function soleCall(tokens: Tokens, { first, last }: Span): string | undefined {
  const opener = tokens.partner(last);
  for (let index = first; index < opener; index++) {
    if (!tokens.isWord(index) && !tokens.isIn(index, PATH_LINKS)) return undefined;
  }
  return tokens.tag(last) === ")" && opener > first ? tokens.name(opener - 1) : undefined;
}

/** Each name once. */
function callsIn(tokens: Tokens, spans: readonly Span[]): string[] {
  const names = new Set<string>();
  for (const { first, last } of spans) {
    const next = (from: number): number => tokens.find(AFTER_CALLEE, from, last + 1);
    for (let after = next(first + 1); after <= last; after = next(after + 1)) {
      const name = after - 1;
      if (!tokens.isName(name) || (tokens.tag(after) === "::" && tokens.tag(after + 1) !== "<")) continue;
      const isOnOld = tokens.tag(name - 1) === "." && tokens.tag(tokens.partner(name - 2) - 1) === "old";
      if (!isOnOld) names.add(tokens.name(name));
    }
  }
  return [...names];
}

/** `result == …`, `*self == …` or `*final(self) == …` at the start of a condition. */
function pinsValue(tokens: Tokens, { type }: Item, { first, last }: Span): boolean {
  const result = type && tokens.tag(type.first + 2) === ":" ? tokens.text(type.first + 1) : "self";
  for (let index = first; index < last; index = tokens.next(index)) {
    if (index > first && tokens.tag(index) !== ",") continue;
    const subject = tokens.tag(index + 1) === "*" ? index + 2 : index + 1;
    const end = tokens.tag(subject) === "final" ? tokens.next(subject + 1) : subject + 1;
    const name = tokens.tag(subject) === "final" ? subject + 2 : subject;
    const isWhole = tokens.tag(name) === "self" || (tokens.is(name, result) && tokens.tag(index + 1) !== "*");
    if (isWhole && ["==", "===", "=~="].includes(tokens.tag(end))) return true;
  }
  return false;
}

export function factsOf(codebase: Codebase, { file, index }: Definition): FunctionFacts | undefined {
  if (!(contractsFact.name in file.facts)) return undefined;
  const { flags, calls, delegates } = codebase.fact(contractsFact, file);
  const bits = flags[index] ?? 0;
  if (bits === 0) return undefined;
  return {
    isChecked: (bits & CHECKED) !== 0,
    hasContract: (bits & HAS_CONTRACT) !== 0,
    calls: calls.get(index) ?? "",
    isTrivial: (bits & TRIVIAL) !== 0,
    delegate: delegates.get(index),
    pinsValue: (bits & PINS_VALUE) !== 0,
  };
}

export function callsOf(facts: FunctionFacts | undefined): string[] {
  return facts?.calls ? facts.calls.split(" ") : [];
}

/** The function's own contract, then its trait's. There is no answer where that trait's source is not at hand. */
export function contractsOf(codebase: Codebase, definition: Definition): FunctionFacts[] | undefined {
  const trait = codebase.shared(implsOf).of(definition.parent)?.trait;
  const declarations = (trait?.definitions ?? []).flatMap(({ children }) =>
    children.filter(({ symbol }) => symbol.name === definition.symbol.name),
  );
  if (trait && declarations.length === 0) return undefined;
  return [definition, ...declarations].flatMap((each) => factsOf(codebase, each) ?? []);
}

export function nameRange({ file, symbol }: Definition): Range & { path: string } {
  const prefix = file.text.startsWith("r#", symbol.nameStart) ? 2 : 0;
  return { path: file.path, start: symbol.nameStart, end: symbol.nameStart + prefix + symbol.name.length };
}

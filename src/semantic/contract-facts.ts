/** A summary of each verified function, for the crate rules that also look at its trait or its callers. */
import type { Item } from "../syntax/outline/model.js";
import type { SourceFile } from "../syntax/source-file.js";
import { tagSet, type Tag } from "../syntax/tags.js";
import type { Range } from "../syntax/tokens.js";
import type { Expression } from "../syntax/tree/expressions.js";
import type { FunctionItem } from "../syntax/tree/items.js";
import type { Codebase, Fact } from "./codebase.js";
import { clausesOf, conditionsIn, hasCheckedBody, hasClause } from "./contracts.js";
import { calledName, isTrue, lastNameOf, soleExpressionOf } from "./expressions.js";
import type { Definition } from "./names/definitions.js";
import { implsOf } from "./names/impls.js";

export interface ContractSummary {
  readonly hasCheckedBody: boolean;
  readonly hasContract: boolean;
  /** For an exec method, the names that its postconditions call, other than on `old(…)`. */
  readonly promisedCalls: readonly string[];
  /** For an exec method, whether a postcondition equates the whole of `self` or the result with something. */
  readonly pinsValue: boolean;
  /** For a spec method, whether its body is just `true`. */
  readonly isTrivial: boolean;
  /** For a spec method whose body is just one call, the name that it calls. */
  readonly delegate: string | undefined;
  /** Whether it is a proof that asserts something and gives its callers nothing. */
  readonly onlyAsserts: boolean;
}

const POSTCONDITIONS: readonly Tag[] = ["ensures", "default_ensures", "atomically"];
const EQUALITIES = ["==", "===", "=~="];
const ASSERT = tagSet("assert");

/** By item index. */
export const contractsFact: Fact<(ContractSummary | undefined)[]> = {
  name: "contracts",
  collect: (file) =>
    file.outline.items.map((item) =>
      item.node?.kind === "fn" && item.verified ? summarize(file, item, item.node) : undefined,
    ),
};

function summarize(file: SourceFile, item: Item, node: FunctionItem): ContractSummary {
  const methodMode = item.parent?.kind === "impl" || item.parent?.kind === "trait" ? item.mode : undefined;
  const promises = methodMode === "exec" ? conditionsIn(item, ...POSTCONDITIONS) : [];
  const definition = methodMode === "spec" ? soleExpressionOf(node.body) : undefined;
  const hasPostcondition = hasClause(item, "returns", ...POSTCONDITIONS);
  const result = node.result?.pattern?.kind === "binding-pattern" ? node.result.pattern.name.text : undefined;
  return {
    hasCheckedBody: hasCheckedBody(item),
    hasContract: hasPostcondition || hasClause(item, "requires"),
    promisedCalls: methodMode === "exec" ? promisedCalls(file, item) : [],
    pinsValue: hasClause(item, "returns") || promises.some((promise) => pinsValue(promise, result)),
    isTrivial: definition !== undefined && isTrue(definition),
    delegate: calledName(definition),
    onlyAsserts: item.mode === "proof" && !hasPostcondition && !node.result && file.has(ASSERT, node),
  };
}

function promisedCalls(file: SourceFile, item: Item): string[] {
  const names = new Set<string>();
  for (const clause of clausesOf(item).filter(({ keyword }) => POSTCONDITIONS.includes(keyword))) {
    file.visit(clause, (node) => {
      const name = node.kind === "method-call" && calledName(node.receiver) === "old" ? undefined : calledName(node);
      if (name !== undefined) names.add(name);
    });
  }
  return [...names];
}

/** `result == …`, `*self == …` or `*final(self) == …` */
function pinsValue(promise: Expression, result: string | undefined): boolean {
  if (promise.kind !== "binary" || !EQUALITIES.includes(promise.operator)) return false;
  const { left } = promise;
  const place = left.kind === "unary" && left.operator === "*" ? left.operand : left;
  const name = lastNameOf(place.kind === "call" && calledName(place) === "final" ? place.arguments[0] : place);
  return name !== undefined && (name === "self" || (name === result && place === left));
}

export function summaryOf(codebase: Codebase, { file, index }: Definition): ContractSummary | undefined {
  return contractsFact.name in file.facts ? codebase.fact(contractsFact, file)[index] : undefined;
}

/** The function, then its declaration in its trait. There is no answer where that trait's source is not at hand. */
export function contractHoldersOf(codebase: Codebase, definition: Definition): Definition[] | undefined {
  const trait = codebase.shared(implsOf).of(definition.parent)?.trait;
  const declarations = (trait?.definitions ?? []).flatMap(({ children }) =>
    children.filter(({ symbol }) => symbol.name === definition.symbol.name),
  );
  return trait && declarations.length === 0 ? undefined : [definition, ...declarations];
}

/** The keywords of the loops in checked exec code that have a body and no invariant. */
export const bareLoopsFact: Fact<(Range & { readonly keyword: string })[]> = {
  name: "bare-loops",
  collect: ({ tokens, outline }) =>
    outline.loops
      .filter(({ owner, body }) => owner?.mode === "exec" && hasCheckedBody(owner) && tokens.partner(body) > body + 1)
      .filter(({ clauses }) => !clauses.some(({ keyword }) => keyword.startsWith("invariant")))
      .map(({ keyword }) => ({ ...tokens.range(keyword), keyword: tokens.tag(keyword) })),
};

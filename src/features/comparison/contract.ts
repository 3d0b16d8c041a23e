/** A contract as a set of conditions, and the clauses in which two contracts differ. */
import { specificationOf } from "../../syntax/outline/items.js";
import { findMeta } from "../../syntax/attributes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Span } from "../../syntax/tokens.js";
import type { AttributeNode } from "../../syntax/tree/base.js";
import type { Clause } from "../../syntax/tree/expressions.js";
import type { Result } from "../../syntax/tree/items.js";
import type { Node } from "../../syntax/tree/nodes.js";
import { conditionsOf } from "./attributes.js";
import { contractCalls, type ContractCall } from "./contract-calls.js";
import { formOf, normalForm, tokenPieces, type Form } from "./normal-form.js";

/** Its span is what to quote. */
export interface Condition extends Span {
  /** Such as `requires`. `when` is the tail of `decreases`, `->` the result's name, and `cfg_attr` a condition on it all. */
  readonly clause: string;
  /** Where the clause starts. */
  readonly keyword: number;
  readonly form: Form;
}

export interface ClauseDifference {
  readonly clause: string;
  /** The conditions that only the old contract has, and those that only the new one has. */
  readonly lost: readonly Condition[];
  readonly gained: readonly Condition[];
}

/** A function, closure, constant or assumed specification. */
export interface Contracted {
  readonly clauses: readonly Clause[];
  readonly result?: Result | undefined;
  readonly body?: Node | undefined;
}

const LISTS = new Set(["requires", "ensures", "recommends", "default_ensures"]);

/** Inline clauses, those of `#[verus_spec]`, and those written as calls. Measures, `via` and `by` are proof text. */
export function contractOf(file: SourceFile, owner: Contracted, attributes: readonly AttributeNode[]): Condition[] {
  const specification = specificationOf(attributes);
  const clauses = [...specification.filter((part) => part.kind === "clause"), ...owner.clauses];
  const conditions = [
    ...clauses.flatMap((clause) => conditionsIn(file, clause)),
    ...(owner.body ? contractCalls(file, owner.body) : []).map((call) => calledCondition(file, call)),
  ];
  if (conditions.length === 0) return [];
  const guards = conditionsOf(file.tokens, findMeta(attributes, "verus_spec")).map((span) =>
    condition("cfg_attr", span, span, formOf(tokenPieces(file, span))),
  );
  // Naming the result changes nothing until the contract uses that name.
  const words = new Set(conditions.flatMap(({ form }) => form.pieces.map(({ token }) => file.tokens.name(token))));
  const names = [specification.find((part) => part.kind === "parameter"), owner.result].flatMap((named) => {
    const form = named?.pattern && normalForm(file, named.pattern);
    const isUsed = form?.nodes.some((node) => node.kind === "name" && words.has(node.text));
    return named?.pattern && form && isUsed ? [condition("->", named, named.pattern, form)] : [];
  });
  return [...guards, ...names, ...conditions];
}

export function calledCondition(file: SourceFile, { clause, call }: ContractCall): Condition {
  return condition(clause, call, call, normalForm(file, call));
}

function condition(clause: string, start: Span, { first, last }: Span, form: Form): Condition {
  return { clause, keyword: start.first, first, last, form };
}

function conditionsIn(file: SourceFile, clause: Clause): Condition[] {
  const { keyword, operands } = clause;
  if (keyword === "by" || keyword === "via") return [];
  if (keyword !== "decreases" && !LISTS.has(keyword))
    return [condition(keyword, clause, clause, normalForm(file, clause))];
  return operands.flatMap((operand) => {
    if (operand.kind === "clause") return conditionsIn(file, operand);
    return keyword === "decreases" ? [] : [condition(keyword, clause, operand, normalForm(file, operand))];
  });
}

export function conditionKey({ clause, form }: Condition): string {
  return `${clause} ${form.key}`;
}

/** Equal for two contracts that have the same conditions, in any order. */
export function contractKey(contract: readonly Condition[]): string {
  return [...new Set(contract.map(conditionKey))].sort().join("\n");
}

export function contractDifferences(before: readonly Condition[], after: readonly Condition[]): ClauseDifference[] {
  const lacking = (own: readonly Condition[], other: readonly Condition[]): Condition[] => {
    const keys = new Set(other.map(conditionKey));
    return own.filter((each) => !keys.has(conditionKey(each)));
  };
  const [lost, gained] = [lacking(before, after), lacking(after, before)];
  const differences = [...new Set([...lost, ...gained].map(({ clause }) => clause))].map((clause) => ({
    clause,
    lost: lost.filter((each) => each.clause === clause),
    gained: gained.filter((each) => each.clause === clause),
  }));
  // A result's name counts only while it is used, so it comes and goes with the conditions.
  const isIncidental = ({ clause, lost, gained }: ClauseDifference): boolean =>
    clause === "->" && differences.length > 1 && (lost.length === 0 || gained.length === 0);
  return differences.filter((difference) => !isIncidental(difference));
}

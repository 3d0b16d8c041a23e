/** A closure may gain a contract, since each call must meet it. That fails where the calls are not verified. */
import { calledName, lastNameOf } from "../../semantic/expressions.js";
import type { Item } from "../../syntax/outline/model.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet } from "../../syntax/tags.js";
import type { Closure } from "../../syntax/tree/expressions.js";
import type { Node } from "../../syntax/tree/nodes.js";
import { conditionKey, contractOf, type Condition } from "../comparison/contract.js";
import { normalForm } from "../comparison/normal-form.js";
import type { FilePair, ItemPair } from "../comparison/pairing.js";
import { partsOf } from "../comparison/parts.js";
import type { Version } from "../comparison/version.js";
import type { Change } from "./change.js";
import { clauseChange } from "./contracts.js";
import type { Edit } from "./edit.js";
import { parentsIn } from "./surroundings.js";
import { describe } from "./wording.js";

const BARS = tagSet("|", "||");
/** The functions of std that keep their argument, and so demand nothing of it. */
const KEEPERS = /^(?:\p{Lu}.*|new|pin|from|push\w*|insert|set|replace|swap|write|send)$/u;

function closuresIn(file: SourceFile, item: Item): Closure[] {
  const mayHaveAny = item.mode === "exec" && file.has(BARS, item);
  return mayHaveAny ? partsOf(file, item).body.nodes.filter((node) => node.kind === "closure") : [];
}

/** For two bodies that are otherwise the same. */
export function hasOtherClosureTypes({ before, after }: FilePair, { old, now }: ItemPair): boolean {
  const closures = closuresIn(after, now);
  return closuresIn(before, old).some(({ result }, index) => {
    const other = closures[index]?.result;
    return result && other && normalForm(before, result).key !== normalForm(after, other).key;
  });
}

/** `old` is `now` for a new item. */
export function closureChanges(edit: Edit, file: FilePair, pair: ItemPair): Change[] {
  const { old, now } = pair;
  const isSameCode = old !== now && edit.extentOf(now) !== "code";
  const conditionsIn = (source: SourceFile, item: Item) =>
    closuresIn(source, item).flatMap((closure, index) => {
      const parent = parentsIn(source, item).get(closure);
      const contract = contractOf(source, closure, parent && "attributes" in parent ? parent.attributes : []);
      // Where the code changed, closures cannot be told by their order.
      return contract.map((condition) => ({
        closure,
        condition,
        key: `${isSameCode ? index : ""} ${conditionKey(condition)}`,
      }));
    });
  const [was, is] = [old === now ? [] : conditionsIn(file.before, old), conditionsIn(file.after, now)];
  const [oldKeys, newKeys] = [new Set(was.map(({ key }) => key)), new Set(is.map(({ key }) => key))];
  const lost = was.filter(({ key }) => !newKeys.has(key) && !edit.isInTask(now));
  const gained = is.filter(({ closure, condition, key }) => {
    const isPrecondition = condition.clause === "requires" || condition.clause === "cfg_attr";
    return isPrecondition && !oldKeys.has(key) && mayLeave(edit.after, file.after, now, closure);
  });
  const headsIn = (source: SourceFile, item: Item): number[] => closuresIn(source, item).map(({ first }) => first);
  const inClause = (all: readonly { condition: Condition }[], clause: string): Condition[] =>
    all.map(({ condition }) => condition).filter((condition) => condition.clause === clause);
  return [...new Set([...lost, ...gained].map(({ condition }) => condition.clause))].map((clause) => {
    const difference = { clause, lost: inClause(lost, clause), gained: inClause(gained, clause) };
    const owner = `a closure ${difference.gained.length > 0 ? "that leaves" : "in"} ${describe(file.after, now)}`;
    const sides = old === now ? { ...file, before: file.after } : file;
    return clauseChange(sides, pair, owner, difference, [
      { contract: inClause(was, clause), heads: old === now ? [] : headsIn(file.before, old) },
      { contract: inClause(is, clause), heads: headsIn(file.after, now) },
    ]);
  });
}

/** Whether a function's contract says when a closure can be called. */
function speaksOfPreconditions(file: SourceFile, item: Item, clause: string): boolean {
  const conditions = partsOf(file, item).contract.filter((condition) => condition.clause === clause);
  return conditions.some(({ form }) => form.nodes.some((node) => /^(?:call_)?requires$/.test(calledName(node) ?? "")));
}

/** Follows the closure through variables. It stays only if it is called, or passed to what demands that it can be. */
function mayLeave(version: Version, file: SourceFile, item: Item, closure: Closure): boolean {
  if (speaksOfPreconditions(file, item, "ensures")) return false;
  const parents = parentsIn(file, item);
  const { signature, body } = partsOf(file, item);
  const result = item.node?.kind === "fn" ? item.node.result : undefined;
  const returnsOpaqueType = signature.nodes.some(
    ({ kind, first }) => kind === "bounds-type" && result && first >= result.first && first <= result.last,
  );
  const isDemandedBy = (name: string): boolean => {
    const callees = (version.callsIn(file, item).get(name) ?? []).flatMap(({ certain }) => certain);
    if (callees.length === 0) return !KEEPERS.test(name);
    const declarations = callees.flatMap((callee) => [callee, ...version.calls.traits.declarationsOf(callee)]);
    return declarations.some((callee) => {
      const target = version.itemOf(callee);
      return target !== undefined && speaksOfPreconditions(version.sourceOf(callee.file), target, "requires");
    });
  };
  // A set's iterator also visits what is added on the way.
  const holders = new Set<Node>([closure]);
  for (const holder of holders) {
    const parent = parents.get(holder);
    if (parent?.kind === "parenthesized" || parent?.kind === "attributed" || parent?.kind === "unary")
      holders.add(parent);
    else if (parent?.kind === "let" && parent.pattern.kind === "binding-pattern") {
      const { text } = parent.pattern.name;
      for (const node of body.nodes) if (node.first > parent.last && lastNameOf(node) === text) holders.add(node);
      // The normal form has no `let` for a result.
      if (!body.nodes.includes(parent)) return true;
    } else if (parent?.kind === "call" || parent?.kind === "method-call") {
      const isCalled = parent.kind === "call" && parent.callee === holder;
      if (!isCalled && (returnsOpaqueType || !isDemandedBy(calledName(parent) ?? ""))) return true;
    } else {
      return true;
    }
  }
  return false;
}

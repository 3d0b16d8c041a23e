/** The definitions under the statements of theorems and assumptions, each with a reason to read it. */
import { CERTAINTIES, type Certainty, type Dependencies, type DependencySet } from "../../semantic/dependencies.js";
import { scopeMembers, type Definition } from "../../semantic/names/definitions.js";
import { itemOf, sourceOf } from "../../semantic/sources.js";
import { weightOfContract } from "../holes/weight.js";
import type { StatedDefinition } from "./model.js";

/** What one statement names directly. */
export interface Mentions {
  readonly by: string;
  readonly named: DependencySet;
}

export interface Needed extends Pick<StatedDefinition, "certainty" | "under"> {
  readonly definition: Definition;
  readonly namedBy: Definition | string;
}

/**
 * A theorem about any type with a trait holds only for those that keep the trait's contracts, so these are among its
 * hypotheses, whether or not it names them.
 */
export function mentionsOfTheorem(dependencies: Dependencies, theorem: Definition, by: string): Mentions {
  const named = new Map(dependencies.of(theorem));
  const isTrait = ({ symbol }: Definition): boolean => symbol.kind === "trait";
  const traits = new Map([...named].filter(([definition]) => isTrait(definition)));
  if (theorem.parent && isTrait(theorem.parent)) traits.set(theorem.parent, "certain");
  // A map's iterator also visits what is added on the way, which here are the supertraits.
  for (const [trait, certainty] of traits) {
    for (const other of dependencies.of(trait).keys())
      if (isTrait(other) && !traits.has(other)) traits.set(other, certainty);
    for (const member of scopeMembers(trait.children))
      if (member !== theorem && isObligation(member) && named.get(member) !== "certain") named.set(member, certainty);
  }
  return { by, named };
}

/** A provided function's contract is proved for every type. */
function isObligation(member: Definition): boolean {
  const { kind, mode, hasBody } = member.symbol;
  const item = kind === "fn" && mode !== "spec" && !hasBody ? itemOf(member) : undefined;
  return item !== undefined && weightOfContract(sourceOf(member.file).tokens, item) === "claim";
}

/** What a statement names, if the statement itself is only possibly needed. */
export function doubted({ by, named }: Mentions): Mentions {
  return { by, named: new Map([...named.keys()].map((definition) => [definition, "possible"])) };
}

export function definitionsUnder(
  dependencies: Dependencies,
  theorems: readonly Mentions[],
  assumptions: readonly Mentions[],
): Needed[] {
  const statements = [...theorems, ...assumptions];
  const underTheorems = dependencies.closureOf(theorems.map(({ named }) => named));
  const all = dependencies.closureOf(statements.map(({ named }) => named));
  const namers = new Map<Definition, Definition | string>();
  // A namer must explain the definition's certainty, so it cannot be less sure than that.
  const explain = (by: Definition | string, named: DependencySet, limit: Certainty): void => {
    for (const [definition, certainty] of named) {
      const least = Math.max(CERTAINTIES.indexOf(certainty), CERTAINTIES.indexOf(limit));
      if (CERTAINTIES[least] === all.get(definition) && !namers.has(definition)) namers.set(definition, by);
    }
  };
  for (const sources of [theorems, assumptions]) {
    const known = namers.size;
    for (const { by, named } of sources) explain(by, named, "certain");
    let index = 0;
    // A map's iterator also visits what is added on the way.
    for (const definition of namers.keys())
      if (index++ >= known) explain(definition, dependencies.of(definition), all.get(definition) ?? "possible");
  }
  return [...all].map(([definition, certainty]) => ({
    definition,
    certainty,
    under: underTheorems.get(definition) === certainty ? "theorem" : "assumption",
    namedBy: namers.get(definition) ?? "",
  }));
}

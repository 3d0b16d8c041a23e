/** The definitions under one statement, without those that it names only in a roundabout way. */
import { append } from "../../common/append.js";
import { containerOf } from "../../semantic/calls/members.js";
import type { Codebase } from "../../semantic/codebase.js";
import { dependenciesOf, lessSure, type Certainty, type Named } from "../../semantic/dependencies.js";
import { definitionsOf, type Definition } from "../../semantic/names/definitions.js";
import { implsOf } from "../../semantic/names/impls.js";
import { resolverOf } from "../../semantic/names/resolver.js";

type Link = readonly [Definition, Certainty];

/**
 * As `Dependencies.closureOf`, with two conditions, without which most statements would depend on most of a project.
 * A field's type counts once some code under the statement uses a field of that name. A method that is only a candidate
 * counts once its type does, or if a type parameter of the statement may stand for that type.
 */
export function relevantTo(codebase: Codebase, owner: Definition, named: readonly Named[]): Map<Definition, Certainty> {
  const [dependencies, impls] = [codebase.shared(dependenciesOf), codebase.shared(implsOf)];
  const bounds = boundsOf(codebase, owner);
  const found = new Map<Definition, Certainty>();
  const pending: Link[] = [];
  /** The types and the names of fields that count so far, and the links that wait for others. */
  const met = new Set<Definition | string>();
  const waiting = new Map<Definition | string, Link[]>();
  const admit = ([definition, certainty]: Link): void => {
    const known = found.get(definition);
    if (known !== undefined && lessSure(known, certainty) === certainty) return;
    found.set(definition, certainty);
    pending.push([definition, certainty]);
  };
  const meet = (condition: Definition | string): void => {
    met.add(condition);
    waiting.get(condition)?.forEach(admit);
    waiting.delete(condition);
  };
  const typesNeededBy = (candidate: Definition, certainty: Certainty): readonly Definition[] => {
    if (certainty === "certain") return [];
    // In `struct_with_invariants!`, a method follows its struct and stands in no impl.
    if (candidate.symbol.receiver !== undefined && !containerOf(candidate)) {
      const earlier = codebase.shared(definitionsOf).in(candidate.file).slice(0, candidate.index);
      return earlier.filter(({ symbol }) => symbol.kind === "struct").slice(-1);
    }
    const impl = impls.of(containerOf(candidate));
    const fitsParameter = certainty === "instance" && impl?.trait?.definitions.some((trait) => bounds.has(trait));
    return impl && !fitsParameter ? impl.type.definitions : [];
  };
  const follow = (next: Named, limit: Certainty): void => {
    next.fieldsUsed.forEach(meet);
    for (const [definition, certainty] of next) {
      const link: Link = [definition, lessSure(certainty, limit)];
      const conditions = next.viaFields.get(definition) ?? typesNeededBy(definition, certainty);
      if (conditions.length === 0 || conditions.some((each) => met.has(each))) admit(link);
      else for (const condition of conditions) append(waiting, condition, link);
    }
  };
  for (const start of named) follow(start, "certain");
  // An array's iterator also visits what is added on the way.
  for (const [definition, certainty] of pending) {
    meet(definition);
    follow(dependencies.of(definition), certainty);
  }
  return found;
}

/** The traits that an item's type parameters, `Self` among them, are declared to have. */
function boundsOf(codebase: Codebase, item: Definition): Set<Definition> {
  const resolver = codebase.shared(resolverOf);
  const container = containerOf(item);
  const declared = [item, ...(container ? [container] : [])].flatMap((owner) =>
    (owner.symbol.generics ?? []).flatMap(({ bounds }) =>
      bounds.flatMap((bound) => resolver.resolveType(owner, bound).definitions),
    ),
  );
  return new Set([...declared, ...(container?.symbol.kind === "trait" ? [container] : [])]);
}

/** The expansion of macros that the trust graph is built on. */
import { sortProblems, type Problem } from "../../common/problem.js";
import { callsFact } from "../../semantic/calls/fact.js";
import type { Codebase, CodebaseFile } from "../../semantic/codebase.js";
import { expandMacros, type Expansion, type ExpansionRequest } from "../../semantic/macros/expansion.js";
import type { MacroUse } from "../../semantic/macros/uses.js";
import { resolverOf } from "../../semantic/names/resolver.js";
import { dialectFact } from "../../semantic/sources.js";
import { sitesFact } from "./fact.js";

/** With these, a use in a function that Verus skips can still add to what Verus sees. */
const REACHES_OUT = ["verus", "verus_spec", "verus_verify", "verifier", "impl"];

const REQUEST: ExpansionRequest = { facts: [callsFact, sitesFact, dialectFact], matters };

/** Use through `codebase.shared(trustExpansionOf)`. */
export function trustExpansionOf(codebase: Codebase): Expansion {
  return expandMacros(codebase, REQUEST);
}

/** A run's problems, and a warning for each use that failed to expand. */
export function withExpansionProblems(problems: readonly Problem[], codebase: Codebase): Problem[] {
  return sortProblems([...problems, ...codebase.shared(trustExpansionOf).problems]);
}

/** The calls of an unverified function are not followed. */
function matters(codebase: Codebase, file: CodebaseFile, { path, start }: MacroUse): boolean {
  const { definitions } = codebase.shared(resolverOf);
  const owner = definitions.at(file, start);
  if (owner?.symbol.kind !== "fn" || owner.symbol.verified || owner.symbol.inMacro) return true;
  return owner.children.length > 0 || codebase.shared(macrosReachingOut).has(path.at(-1) ?? "");
}

function macrosReachingOut(codebase: Codebase): Set<string> {
  return codebase.shared(resolverOf).macros.leadingTo(REACHES_OUT);
}

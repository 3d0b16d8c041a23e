/** The rules whose findings are about what is trusted. Silencing any other rule trusts nothing more. */
import { catalogWith } from "../../../rules/index.js";
import type { Rule } from "../../engine/rule.js";

// prettier-ignore
const BESIDE_HOLES = new Set([
  "tainted-theorem", "trust-boundary", "forbidden-call", "contradictory-axiom", "vacuous-contract", "ghost-cfg-code",
  "verus-axiom-purity",
]);

export function isAboutTrust({ id, group }: Rule): boolean {
  return group === "holes" || BESIDE_HOLES.has(id);
}

const catalog = catalogWith([]);

/** For the name of a rule, an alias or a group. */
export function guardsTrust(name: string): boolean {
  return catalog.knows(name) && catalog.expand(name).some(isAboutTrust);
}

/** The `cfg` names that are set only while Verus verifies. */
import { findOption, parseCfg, type Attribute, type Item, type Tokens } from "../../../src/rule-api.js";

const VERIFIER_CFGS = ["verus_keep_ghost", "verus_only", "verus_keep_ghost_body"];

export interface VerifierCfg {
  readonly name: string;
  /** The build that has the code. */
  readonly side: "verified" | "shipped";
}

/** What the predicate in the group that opens here says about verification, if anything. */
export function verifierCfgIn(tokens: Tokens, opener: number): VerifierCfg | undefined {
  const found = findOption(parseCfg(tokens, tokens.inside(opener)), VERIFIER_CFGS);
  return found && { name: found.name, side: found.isNegated ? "shipped" : "verified" };
}

export function verifierCfgOn(tokens: Tokens, attributes: readonly Attribute[]): VerifierCfg | undefined {
  for (const { metas } of attributes) {
    for (const { name, args } of metas) {
      const found = name === "cfg" && args >= 0 ? verifierCfgIn(tokens, args) : undefined;
      if (found) return found;
    }
  }
  return undefined;
}

/** By item index: the condition on each item, or on the nearest thing around it. */
export function verifierCfgsOf(tokens: Tokens, items: readonly Item[]): (VerifierCfg | undefined)[] {
  const conditions: (VerifierCfg | undefined)[] = [];
  for (const item of items) {
    let found = verifierCfgOn(tokens, item.attributes);
    for (let wrapper = item.wrapper; wrapper && !found; wrapper = wrapper.outer) {
      found = verifierCfgOn(tokens, wrapper.attributes);
    }
    conditions.push(found ?? (item.parent && conditions[item.parent.index]));
  }
  return conditions;
}

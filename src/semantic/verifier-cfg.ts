/** The `cfg` names that are set only while Verus verifies, and the code that depends on them. */
import type { Item } from "../syntax/outline/model.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Node } from "../syntax/tree/nodes.js";
import { cfgsOfAttribute, findOption, isAbsentWith, itemCfg, parseCfg, valueGiven, type Cfg } from "./cfg.js";

const VERIFIER_CFGS = ["verus_keep_ghost", "verus_only", "verus_keep_ghost_body"];

export interface VerifierCfg {
  readonly name: string;
  /** The build that has the code. */
  readonly side: "verified" | "shipped";
}

/** Undefined where that depends on other options. */
export function holdsWhenVerifying(predicate: Cfg): boolean | undefined {
  return valueGiven(predicate, VERIFIER_CFGS, true);
}

function verifierCfgAmong(predicates: readonly Cfg[]): VerifierCfg | undefined {
  const found = predicates.map((predicate) => findOption(predicate, VERIFIER_CFGS)).find(Boolean);
  return found && { name: found.name, side: found.isNegated ? "shipped" : "verified" };
}

/** Whether Verus never sees code under these predicates. */
export function isHiddenFromVerus(predicates: readonly Cfg[] = []): boolean {
  return isAbsentWith(predicates, "verus_keep_ghost") || isAbsentWith(predicates, "verus_only");
}

/** What a `#[cfg]` attribute or a call of `cfg!` says about verification. */
export function verifierCfgIn(file: SourceFile, node: Node): VerifierCfg | undefined {
  const { tokens } = file;
  if (node.kind === "attribute") return verifierCfgAmong(cfgsOfAttribute(file, node));
  if (node.kind !== "macro-call" || node.name !== "cfg") return undefined;
  return verifierCfgAmong([parseCfg(tokens, tokens.inside(node.contents.opener))]);
}

/** By item index: the condition on each item, or on the nearest thing around it. */
export function verifierCfgsOfItems({ tokens, outline }: SourceFile): (VerifierCfg | undefined)[] {
  const conditions: (VerifierCfg | undefined)[] = [];
  const inherited = ({ parent }: Item): VerifierCfg | undefined => parent && conditions[parent.index];
  for (const item of outline.items) conditions.push(verifierCfgAmong(itemCfg(tokens, item)) ?? inherited(item));
  return conditions;
}

/** Which code Verus looks at, given the attributes and `cfg`s on the modules around it. */
import type { Part } from "../../semantic/calls/follower.js";
import type { Codebase, CodebaseFile } from "../../semantic/codebase.js";
import type { Definition } from "../../semantic/names/definitions.js";
import { symbolsFact } from "../../semantic/symbols/fact.js";
import { isHiddenFromVerus } from "../../semantic/verifier-cfg.js";
import type { Surroundings } from "./surroundings.js";

function hidesBody(attribute: string): boolean {
  return attribute === "verifier::external_body" || attribute === "verifier::external_fn_specification";
}

export class CheckedCode {
  /** The files in a module that is `external`, and those in one that a `cfg` keeps from Verus. */
  private readonly externalFiles = new Set<CodebaseFile>();
  private readonly hiddenFiles = new Set<CodebaseFile>();

  constructor(codebase: Codebase, surroundings: Surroundings) {
    for (const file of codebase.files) {
      for (const outer of surroundings.outerOf(file)) {
        // A file whose facts failed has been reported.
        if (!("symbol" in outer) && !(symbolsFact.name in outer.facts)) continue;
        const { attributes, cfg } = "symbol" in outer ? outer.symbol : codebase.fact(symbolsFact, outer);
        if (attributes?.includes("verifier::external")) this.externalFiles.add(file);
        if (isHiddenFromVerus(cfg)) this.hiddenFiles.add(file);
      }
    }
  }

  readonly isVerified = (definition: Definition): boolean => {
    const { symbol, file } = definition;
    if (!symbol.verified || this.externalFiles.has(file) || this.hiddenFiles.has(file)) return false;
    for (let around: Definition | undefined = definition; around; around = around.parent)
      if (isHiddenFromVerus(around.symbol.cfg)) return false;
    return true;
  };

  /** The part of a definition whose calls count. An outside macro may have Verus verify the code in its arguments. */
  readonly partOf = ({ symbol, file }: Definition): Part | undefined => {
    const { kind, verified, inMacro, modifiers, attributes } = symbol;
    if (kind === "fn" && !inMacro && (!verified || this.externalFiles.has(file))) return undefined;
    return modifiers?.includes("axiom") || attributes?.some(hidesBody) ? "contract" : "all";
  };
}

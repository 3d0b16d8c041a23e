/** How much of its function a site leaves unchecked. */
import { itemOf, sourceOf } from "../../semantic/sources.js";
import type { Node } from "../../syntax/tree/nodes.js";
import type { Site } from "./side.js";

const PATH_ENDS = new Set(["admit", "assume-false"]);
const BODY_SKIPPERS = new Set(["axiom", "external-body", "external", "other-verifier"]);
const BRANCHES = new Set(["if", "match", "loop", "closure", "assert"]);

/** `whole`: no code is checked. `rest`: all paths, from some point on. `branch`: only some paths. */
export type Coverage = "whole" | "rest" | "branch";

/** Undefined for a site that states something else than its function's contract. */
export function coverageOf({ record, owner }: Site): Coverage | undefined {
  const item = owner && itemOf(owner);
  if (!item) return undefined;
  if (BODY_SKIPPERS.has(record.kind))
    return record.statement.parts.some(({ role }) => role === "signature") ? "whole" : undefined;
  if (!PATH_ENDS.has(record.kind)) return undefined;
  const around: Node[] = [];
  sourceOf(owner.file).visitItem(item, (node) => {
    if (node.start >= record.start || node.end < record.end) return "skip";
    around.push(node);
    return undefined;
  });
  if (around.some(({ kind }) => BRANCHES.has(kind))) return "branch";
  // A lemma that ends in `admit()` has the same effect as one that starts with it.
  return item.mode === "proof" ? "whole" : "rest";
}

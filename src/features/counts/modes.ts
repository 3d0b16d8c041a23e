/** Functions by mode, and the declarations that exist only for the verifier. */
import type { SourceFile } from "../../syntax/source-file.js";
import { isBroadcast } from "../axioms/find.js";
import { ghostModeOf, slotsOf } from "../../semantic/ghost-bindings.js";
import { tagSet } from "../../syntax/tags.js";

const MODE_WORDS = tagSet("ghost", "tracked");
const MODIFIERS = ["open", "closed", "uninterp", "axiom"] as const;

/** The first four add up to `total`. */
export const MODE_COLUMNS = [
  "spec",
  "proof",
  "exec",
  "rust",
  "total",
  ...MODIFIERS,
  "broadcast",
  "ghost",
  "tracked",
] as const;
export type ModeCounts = Record<(typeof MODE_COLUMNS)[number], number>;

export function countModes(file: SourceFile): ModeCounts {
  const counts = Object.fromEntries(MODE_COLUMNS.map((column) => [column, 0])) as ModeCounts;
  for (const item of file.outline.items) {
    if (item.verified) for (const mode of slotsOf(item).map(ghostModeOf)) if (mode) counts[mode]++;
    if (item.kind !== "fn") continue;
    counts.total++;
    counts[item.verified || item.mode !== "exec" ? item.mode : "rust"]++;
    for (const modifier of MODIFIERS) if (item.modifiers.includes(modifier)) counts[modifier]++;
    if (isBroadcast(item)) counts.broadcast++;
  }
  if (file.has(MODE_WORDS)) for (const { mode } of file.nodes("let")) if (mode) counts[mode]++;
  return counts;
}

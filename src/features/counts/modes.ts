/** Functions by mode, and the declarations that exist only for the verifier. */
import type { SourceFile } from "../../syntax/source-file.js";
import { isBroadcast } from "../axioms/find.js";
import { GHOST_WORDS, ghostBindings, isGhostLet, modeOfWord } from "../../semantic/ghost-bindings.js";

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

export function countModes({ tokens, outline }: SourceFile): ModeCounts {
  const counts = Object.fromEntries(MODE_COLUMNS.map((column) => [column, 0])) as ModeCounts;
  for (const item of outline.items) {
    if (item.verified) for (const { mode } of ghostBindings(tokens, item)) counts[mode]++;
    if (item.kind !== "fn") continue;
    counts.total++;
    counts[item.verified || item.mode !== "exec" ? item.mode : "rust"]++;
    for (const modifier of MODIFIERS) if (item.modifiers.includes(modifier)) counts[modifier]++;
    if (isBroadcast(item)) counts.broadcast++;
  }
  for (let word = tokens.find(GHOST_WORDS); word < tokens.count; word = tokens.find(GHOST_WORDS, word + 1)) {
    const mode = modeOfWord(tokens.tag(word));
    if (mode && isGhostLet(tokens, word)) counts[mode]++;
  }
  return counts;
}

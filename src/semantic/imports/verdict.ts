import type { ImportedItem } from "./imported-item.js";
import type { ScopeUses } from "./uses.js";

/** `likely-unused` is for an import that nothing is seen to use, though something unseen could. */
export type Verdict = "used" | "likely-unused" | "unused";

/** The most cautious of the verdicts. It stops at the first `used`. */
export function worstOf<Part>(parts: Iterable<Part>, judge: (part: Part) => Verdict): Verdict {
  let worst: Verdict = "unused";
  for (const part of parts) {
    const verdict = judge(part);
    if (verdict === "used") return verdict;
    if (verdict === "likely-unused") worst = verdict;
  }
  return worst;
}

/** For an item that no code names. */
export function judgeUnnamed(item: ImportedItem, { members, hasUnknownMacros }: ScopeUses): Verdict {
  switch (item.kind) {
    case "plain":
      return "unused";
    case "other":
      return "likely-unused";
    case "possible-trait":
      return members.size > 0 || hasUnknownMacros ? "used" : "likely-unused";
    case "trait":
      if (hasUnknownMacros || item.members.some((member) => members.has(member))) return "used";
      return item.isCertain ? "unused" : "likely-unused";
  }
}

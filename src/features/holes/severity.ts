import type { Trust } from "./site.js";

/** How alarming a site is before any configuration. */
export function severityOfSite({ kind, isGrave }: Pick<Trust, "kind" | "isGrave">): "error" | "warning" | "note" {
  if (kind === "admit" || kind === "assume-false") return "error";
  return kind === "assume" || isGrave ? "warning" : "note";
}

import type { SiteKind, Trust } from "./site.js";

const WARNINGS = new Set<SiteKind>(["assume", "assume-wrapper", "unsafe-impl"]);

/** How alarming a site is before any configuration. */
export function severityOfSite({
  kind,
  isGrave,
  severity,
}: Pick<Trust, "kind" | "isGrave" | "severity">): "error" | "warning" | "note" {
  if (severity) return severity;
  if (kind === "admit" || kind === "assume-false") return "error";
  return WARNINGS.has(kind) || isGrave ? "warning" : "note";
}

import type { Style } from "../terminal.js";
import { findingsJson } from "./json.js";
import type { FindingsReport } from "./report.js";
import { findingsShort } from "./short.js";
import { findingsText } from "./text.js";

export const FINDING_FORMATS = ["text", "short", "json"] as const;

export function renderFindings(report: FindingsReport, format: string, style: Style): string {
  switch (format) {
    case "short":
      return findingsShort(report);
    case "json":
      return findingsJson(report);
    default:
      return findingsText(report, style);
  }
}

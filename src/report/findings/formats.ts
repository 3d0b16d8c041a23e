import type { Style } from "../terminal.js";
import { findingsGithub } from "./github.js";
import { findingsJson } from "./json.js";
import type { FindingsReport, Surroundings } from "./report.js";
import { findingsSarif } from "./sarif/log.js";
import { findingsShort } from "./short.js";
import { findingsText } from "./text.js";

export const FINDING_FORMATS = ["text", "short", "json", "sarif", "github"] as const;

export function renderFindings(
  report: FindingsReport,
  format: string,
  style: Style,
  surroundings: Surroundings,
): string | Iterable<string> {
  switch (format) {
    case "short":
      return findingsShort(report);
    case "json":
      return findingsJson(report);
    case "sarif":
      return findingsSarif(report, surroundings);
    case "github":
      return findingsGithub(report, surroundings);
    default:
      return findingsText(report, style);
  }
}

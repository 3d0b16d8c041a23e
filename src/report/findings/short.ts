import type { Finding } from "../../engine/finding.js";
import { asLines, printable } from "../terminal.js";
import type { FindingsReport } from "./report.js";

type Line = Pick<Finding, "path" | "line" | "column" | "severity" | "rule" | "message" | "item">;

/** `path:line:column: severity[rule]: message`, which Emacs and Vim can follow. */
export function shortLine({ path, line, column, severity, rule, message, item }: Line, suffix = ""): string {
  const within = item === "" || message.includes(`\`${item}\``) ? "" : ` (in \`${item}\`)`;
  return printable(`${path}:${String(line)}:${String(column)}: ${severity}[${rule}]: ${message}${within}${suffix}`);
}

export function findingsShort({ findings }: FindingsReport): string {
  return asLines(
    findings.map((finding) => shortLine(finding, finding.suppressed ? ` [${finding.suppressed.by}]` : "")),
  );
}

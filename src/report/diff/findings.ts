/** The changes that fail the run as findings, for SARIF and annotations. */
import { compareFindings, regionOf, type Finding } from "../../engine/finding.js";
import { GROWTHS, fails, type Growth } from "../../features/diff/verdict.js";
import type { FindingsReport } from "../findings/report.js";
import { notesOf, type Note } from "./notes.js";
import { written } from "./prose.js";
import type { DiffReport } from "./report.js";
import { listingText } from "./text.js";

const MOST_ROWS = 20;

const SUMMARIES: Record<Growth, string> = {
  added: "The change adds an assumption.",
  restated: "The change makes an assumption state something else.",
  "body-changed": "The change rewrites code that is trusted and not checked.",
  definitions: "The change alters a definition that an assumption depends on.",
  unverified: "The change takes code out of verification.",
  theorems: "The change alters what a listed theorem states or rests on.",
  waivers: "The change adds a waiver.",
  baseline: "The change adds entries to a baseline.",
  config: "The change loosens the configuration.",
};

const ruleOf = (topic: string): string => `diff/${topic}`;
const helpFor = (topic: string): string => `have it reviewed; \`--allow ${topic}\` lets such changes pass`;

export function diffFindings(report: DiffReport): FindingsReport {
  const { problems, sources, fileCount, excluded } = report;
  const findingOf = ({ topic, entry, item, title, rows, listings }: Note): Finding => {
    const { path, line } = entry;
    // A removed theorem, a manifest or a configuration has no place in the new sources.
    const hasText = sources.text(path) !== "" && !("change" in entry && entry.change === "removed");
    const range = hasText ? { start: entry.start, end: entry.end } : { start: 0, end: 0 };
    const region = hasText ? regionOf(sources.lines(path), range) : { line, column: 1, endLine: line, endColumn: 1 };
    const changed = rows.filter(({ sign }) => sign !== " ").map(({ sign, text }) => `${sign} ${text.trim()}`);
    const details = [
      ...changed.slice(0, MOST_ROWS),
      ...(changed.length > MOST_ROWS ? ["…"] : []),
      ...listings.map(listingText),
    ];
    const message = [`${SUMMARIES[topic as Growth]} ${written(title)}`, ...details].join("\n");
    return { rule: ruleOf(topic), severity: "error", message, help: helpFor(topic), path, item, ...range, ...region };
  };
  const rules = GROWTHS.map((growth) => ({
    id: ruleOf(growth),
    group: "diff",
    summary: SUMMARIES[growth],
    explanation: "The verifier cannot check what is taken on trust, so a person must read each change to it.",
    help: helpFor(growth),
    default: "error" as const,
  }));
  const findings = notesOf(report)
    .filter(({ entry }) => fails(entry))
    .map(findingOf);
  return { findings: findings.sort(compareFindings), problems, sources, rules, fileCount, excluded };
}

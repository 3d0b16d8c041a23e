/** What became of each repository or project in `stdlib download` and `stdlib mirify`. */
import type { Problem } from "../../common/problem.js";
import { jsonDocument } from "../json.js";
import { asLines, omissionsNotice, numeral, printable, type Style } from "../terminal.js";

export interface BatchEntry {
  readonly path: string;
  readonly status: "cloned" | "planned" | "built" | "present" | "skipped" | "failed";
  readonly url?: string;
  readonly reason?: string;
}

export interface BatchReport {
  readonly key: "repositories" | "projects";
  readonly entries: readonly BatchEntry[];
  readonly problems: readonly Problem[];
}

const STATUS_WORDS = {
  cloned: "cloned",
  planned: "to clone",
  built: "built",
  present: "already there",
  skipped: "skipped",
  failed: "failed",
};

function totalsOf(entries: readonly BatchEntry[]): [BatchEntry["status"], number][] {
  return (Object.keys(STATUS_WORDS) as BatchEntry["status"][]).map((status) => [
    status,
    entries.filter((entry) => entry.status === status).length,
  ]);
}

export function batchJson({ key, entries, problems }: BatchReport): string {
  return jsonDocument({ [key]: entries, totals: Object.fromEntries(totalsOf(entries)) }, problems);
}

export function batchText({ key, entries, problems }: BatchReport, style: Style): string {
  const lines = entries.flatMap(({ path, status, url, reason }) => {
    const detail = status === "planned" ? url : reason;
    const word = status === "failed" ? style.red.bold(status) : STATUS_WORDS[status];
    return detail === undefined ? [] : `${word}: ${printable(`${path}: ${detail}`)}`;
  });
  const totals = totalsOf(entries)
    .filter(([, count]) => count > 0)
    .map(([status, count]) => `${numeral(count)} ${STATUS_WORDS[status]}`);
  const heading = key === "projects" ? "Projects" : "Repositories";
  return asLines([...lines, `${heading}: ${totals.join(", ") || "none"}.`, ...omissionsNotice({ problems }, style)]);
}

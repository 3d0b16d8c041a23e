/** Finds the findings that a user names for acceptance. */
import { UsageError } from "../../common/problem.js";
import type { Finding } from "../finding.js";

const MOST_CHOICES_LISTED = 5;

/**
 * A name is `PATH:LINE`, `ITEM` or `PATH:ITEM`, where `ITEM` is the end of an item's path. `@ITEM` after it keeps, of a
 * theorem's findings, those about the sites in that item. `pathOf` turns a written path into the run's.
 */
export function findingsNamed(name: string, findings: readonly Finding[], pathOf: (path: string) => string): Finding[] {
  const [, subject = name, site] = /^(.+)@([^@/.]+)$/.exec(name) ?? [];
  const [, file, within = subject] = /^(.*[^:]):([^:].*)$/.exec(subject) ?? [];
  const path = file === undefined ? undefined : pathOf(file);
  const line = path !== undefined && /^\d+$/.test(within) ? Number(within) : undefined;
  const matching = findings.filter(
    (finding) =>
      (path === undefined || finding.path === path) &&
      (line === undefined ? endsWith(finding.item, within) : finding.line === line) &&
      (site === undefined || endsWith(finding.assumption?.restsOn?.item ?? "", site)),
  );
  const exact = matching.filter(({ item }) => item === within);
  const named = path !== undefined && exact.length > 0 ? exact : matching;
  if (named.length === 0) throw new UsageError(`--accept ${name}: no new or restated finding is there`);
  const items = [...new Set(named.map((finding) => `${finding.path}:${finding.item}`))];
  if (line === undefined && items.length > 1) {
    const more = items.length > MOST_CHOICES_LISTED ? ", …" : "";
    throw new UsageError(`--accept ${name}: choose one of ${items.slice(0, MOST_CHOICES_LISTED).join(", ")}${more}`);
  }
  return named;
}

function endsWith(item: string, end: string): boolean {
  return `::${item}`.endsWith(`::${end}`);
}

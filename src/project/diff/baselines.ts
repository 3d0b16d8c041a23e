/** The findings that a changed baseline newly accepts. */
import { UsageError, type Problem } from "../../common/problem.js";
import { keyOf, type BaselineEntry } from "../../engine/baseline/entry.js";
import { addedEntries } from "../../engine/baseline/matching.js";
import { groupedBy } from "../../features/diff/leftovers.js";
import type { Loosening } from "../../features/diff/model.js";
import type { Renames } from "../../features/diff/renames.js";
import { counted } from "../../report/terminal.js";
import type { GuardPlan } from "../guard/plan.js";
import { readBaseline } from "../review/baseline-file.js";
import type { ConfigPairs } from "./config-pairs.js";
import { guardsTrust } from "./trust-rules.js";

export function loosenedBaselines(
  { before, after, mount, labelOf }: GuardPlan,
  configs: ConfigPairs,
  renames: Renames,
): { found: Loosening[]; problems: Problem[] } {
  const problems: Problem[] = [];
  const read = (path: string, isOld: boolean): readonly BaselineEntry[] => {
    const { fileSystem } = isOld ? before : after;
    try {
      return fileSystem.exists(path) ? readBaseline(fileSystem, path, isOld ? mount : (own) => own).entries : [];
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      const { message } = error;
      problems.push(
        isOld ? { path: labelOf(path), severity: "warning", message } : { path, severity: "error", message },
      );
      return [];
    }
  };
  const pathsIn = (version: "old" | "now"): string[] => [
    ...new Set(configs.all.flatMap((pair) => pair[version].baseline ?? [])),
  ];
  const olds = pathsIn("old").flatMap((path) => read(path, true));
  const found = pathsIn("now").flatMap((path) => {
    const added = addedDespite(renames, olds, read(path, false));
    return [...groupedBy(added, ({ rule }) => guardsTrust(rule))].map(([grows, entries]): Loosening => {
      const count = entries.reduce((sum, entry) => sum + entry.count, 0);
      const message = `the baseline accepts ${counted(count, "new or restated finding")} of ${grows ? "rules about trust" : "other rules"}`;
      const details = [...new Set(entries.map((each) => `${each.rule} in ${each.item || "the file"} (${each.path})`))];
      return { kind: "baseline", path, line: 1, start: 0, end: 0, message, details, grows };
    });
  });
  return { found, problems };
}

/** An entry whose statement only follows a rename in the source accepts nothing more. */
function addedDespite(
  renames: Renames,
  olds: readonly BaselineEntry[],
  news: readonly BaselineEntry[],
): BaselineEntry[] {
  const added = addedEntries(olds, news);
  if (added.length === 0) return added;
  const renamed = olds.map((entry) => ({
    ...entry,
    item: renames.apply(entry.item),
    text: renames.apply(entry.text),
    statement: entry.statement?.map(({ role, text }) => ({ role, text: renames.apply(text) })),
  }));
  const stillAdded = new Set(addedEntries(renamed, news).map(keyOf));
  return added.filter((entry) => stillAdded.has(keyOf(entry)));
}

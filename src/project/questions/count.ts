import { sortProblems, type Problem } from "../../common/problem.js";
import type { FileCount, Subject } from "../../features/counts/subjects.js";
import type { CountReport, CountedFile, Grouping } from "../../report/counts/report.js";
import { isListedAsTrusted, unmatchedTrusted } from "../config/trusted-files.js";
import type { Environment } from "../environment.js";
import { scan } from "../scan/scan.js";
import countTask from "../scan/tasks/count.js";
import { problemsOf, readCrates, scanOptionsOf, type Reader } from "../selection/crates.js";
import { groupsOf, type GroupOptions } from "../selection/groups.js";
import { sectionFinder, withSectionFolders, type SectionOptions } from "../selection/sections.js";
import { selectFiles } from "../selection/selection.js";

export interface CountOptions extends SectionOptions, Pick<GroupOptions, "depth"> {
  readonly subject: Subject;
  /** What gets a row. */
  readonly by?: Grouping | undefined;
  /** For `loc`: whether the tables are those of the Verus papers. */
  readonly paper?: boolean | undefined;
  /** Globs of the trusted files, in place of the configuration's. */
  readonly trusted?: readonly string[] | undefined;
}

export async function count(environment: Environment, options: CountOptions): Promise<CountReport> {
  const { subject, depth } = options;
  const selection = await selectFiles(environment, withSectionFolders(environment.disk, options));
  const by: Grouping = options.by ?? (options.repositories !== undefined ? "project" : "file");
  const read: Reader<FileCount> = (entries) => {
    const inputs = entries.map((entry) => ({
      path: entry.path,
      dialect: selection.dialectOf(entry),
      isTrusted: isListedAsTrusted(entry.path, entry.config, options.trusted),
    }));
    return scan(countTask, inputs, { subject, annotates: by === "line" }, scanOptionsOf(selection, "Reading"));
  };
  const crates = await readCrates(selection, read, by === "module" ? [] : undefined);

  const sectionOf = sectionFinder(options, selection);
  const homes = crates.projects && groupsOf({ by: "project" }, crates)?.names;
  const groups = groupsOf({ by: by === "line" ? "file" : by, depth }, crates);
  const files = crates.scanned.files.flatMap(({ path, value, complete }): CountedFile[] => {
    const [group, home] = [groups?.names.get(path), homes?.get(path)];
    if (group === undefined) return [];
    return [{ ...value, path, complete, group, project: home, section: sectionOf?.(path, home ?? ".") }];
  });
  const problems = sortProblems([
    ...problemsOf(selection, crates),
    ...markerProblems(files),
    ...unmatchedTrusted(options.trusted, files),
  ]);
  const isPaper = subject === "loc" && options.paper === true;
  return { subject, by, isPaper, order: groups?.order ?? [], files, excluded: crates.excluded, problems };
}

function markerProblems(files: readonly CountedFile[]): Problem[] {
  return files.flatMap(({ path, warnings = [] }) =>
    warnings.map((warning): Problem => ({ path, severity: "warning", ...warning })),
  );
}

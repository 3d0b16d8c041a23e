import { sortProblems, type Problem } from "../../common/problem.js";
import type { Subject } from "../../features/counts/subjects.js";
import type { CountReport, CountedFile, Grouping } from "../../report/counts/report.js";
import type { CargoPackage } from "../../semantic/cargo-package.js";
import { directoryOf } from "../../workspace/paths.js";
import type { Environment } from "../environment.js";
import countTask from "../scan/tasks/count.js";
import { scanSelection } from "../selection/crates.js";
import { sectionFinder, withSectionFolders, type SectionOptions } from "../selection/sections.js";
import { selectFiles } from "../selection/selection.js";

export interface CountOptions extends SectionOptions {
  readonly subject: Subject;
  /** What gets a row. */
  readonly by?: Grouping | undefined;
}

export async function count(environment: Environment, options: CountOptions): Promise<CountReport> {
  const { subject } = options;
  const selection = await selectFiles(environment, withSectionFolders(environment.disk, options));
  const by: Grouping = options.by ?? (options.repositories !== undefined ? "project" : "file");
  const scanned = await scanSelection(selection, countTask, { subject, annotates: by === "line" });

  const sectionOf = sectionFinder(options, selection);
  const homes = new Map([...(scanned.projects ?? [])].flatMap(([home, all]) => all.map((path) => [path, home])));
  const packages = new Map(scanned.targets.map(({ path, cargo }) => [path, cargo]));
  const files = scanned.files.map(({ path, value, complete }): CountedFile => {
    const home = homes.get(path);
    const group = by === "project" ? (home ?? ".") : groupOf(path, by, packages.get(path));
    return { ...value, path, complete, group, project: home, section: sectionOf?.(path, home ?? ".") };
  });
  const problems = sortProblems([...scanned.problems, ...markerProblems(files)]);
  return { subject, by, files, excluded: scanned.excluded, problems };
}

function groupOf(path: string, by: Grouping, cargo: CargoPackage | undefined): string {
  if (by === "dir") return directoryOf(path);
  if (by !== "crate") return path;
  if (!cargo) return "(no crate)";
  // Two packages in one tree may share a name.
  return cargo.directory === "." || cargo.directory === cargo.name ? cargo.name : `${cargo.name} (${cargo.directory})`;
}

function markerProblems(files: readonly CountedFile[]): Problem[] {
  return files.flatMap(({ path, warnings = [] }) =>
    warnings.map((warning): Problem => ({ path, severity: "warning", ...warning })),
  );
}

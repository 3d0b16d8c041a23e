import type { CargoPackage } from "../../semantic/cargo-package.js";
import { SUBJECTS, type Subject } from "../../features/counts/subjects.js";
import { UsageError, sortProblems, type Problem } from "../../common/problem.js";
import { suggestion } from "../../common/suggestion.js";
import { countsCsv } from "../../report/counts/csv.js";
import { countsJson } from "../../report/counts/json.js";
import { countsMarkdown } from "../../report/counts/markdown.js";
import type { CountReport, CountedFile, Grouping } from "../../report/counts/report.js";
import { countsText } from "../../report/counts/text.js";
import type { Style } from "../../report/terminal.js";
import countTask from "../../project/scan/tasks/count.js";
import { directoryOf } from "../../workspace/paths.js";
import { defineCommand } from "./support/command.js";
import { SOURCE_OPTIONS, TEXT_SOURCE_OPTIONS } from "./support/options.js";
import { scanProject } from "../../project/selection/crates.js";
import { openProject } from "../../project/selection/selected-files.js";
import { SECTION_OPTIONS, sectionFinder, withSectionFolders } from "../../project/selection/sections.js";

export default defineCommand({
  formats: ["text", "json", "csv", "markdown"],
  options: {
    by: {
      choices: ["file", "dir", "crate", "line"] as const,
      requiresArg: true,
      describe: "What gets a row; `line` prints the annotated source, for `loc` only",
      defaultDescription: "file, or with -r project",
    },
    ...SOURCE_OPTIONS,
    ...TEXT_SOURCE_OPTIONS,
    ...SECTION_OPTIONS,
  },
  async run({ environment, args, words: [word, ...paths] }) {
    const subject = subjectOf(word);
    if (args.by === "line" && subject !== "loc") throw new UsageError("--by line is for `count loc` only");
    const project = await openProject(environment, withSectionFolders(environment.disk, args), paths);
    const by: Grouping = args.by ?? (args.repositories !== undefined ? "project" : "file");
    const scanned = await scanProject(project, countTask, { subject, annotates: by === "line" });

    const sectionOf = sectionFinder(args, project);
    const homes = new Map([...(scanned.projects ?? [])].flatMap(([home, all]) => all.map((path) => [path, home])));
    const packages = new Map(scanned.targets.map(({ path, cargo }) => [path, cargo]));
    const files = scanned.files.map(({ path, value, complete }): CountedFile => {
      const home = homes.get(path);
      const group = by === "project" ? (home ?? ".") : groupOf(path, by, packages.get(path));
      return { ...value, path, complete, group, project: home, section: sectionOf?.(path, home ?? ".") };
    });
    const problems = sortProblems([...scanned.problems, ...markerProblems(files)]);
    const report = { subject, by, files, excluded: scanned.excluded, problems };
    return { render: (format, style) => render(report, format, style), problems };
  },
});

function subjectOf(word: string | undefined): Subject {
  const subject = SUBJECTS.find((each) => each === (word === "verus-modes" ? "modes" : word));
  if (subject) return subject;
  const hint = word === undefined ? "" : `, not \`${word}\`${suggestion(word, SUBJECTS)}`;
  throw new UsageError(`say what to count: one of ${SUBJECTS.join(", ")}${hint}`);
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

function render(report: CountReport, format: string, style: Style): string {
  if (format === "json") return countsJson(report);
  if (format === "csv") return countsCsv(report);
  return format === "markdown" ? countsMarkdown(report) : countsText(report, style);
}

import { basename, resolve } from "node:path";
import { auditFact } from "../analysis/audit-fact.js";
import { UsageError } from "../analysis/problem.js";
import { analyseTrust } from "../analysis/trust/analysis.js";
import { pageData, type AuditReport } from "../report/html/data.js";
import { htmlDocument } from "../report/html/document.js";
import { reportText } from "../report/html/text.js";
import reportTask from "../scan/tasks/report.js";
import { isRustFile } from "../workspace/discover.js";
import { directoryOf } from "../workspace/paths.js";
import { writeOutput } from "../workspace/write.js";
import { axiomFinder } from "./support/axiom-tiers.js";
import { loadCodebase } from "./support/codebase.js";
import { defineCommand } from "./support/command.js";
import { dependencyFiles } from "./support/dependencies.js";
import { REPEATABLE, SOURCE_OPTIONS, TEXT_SOURCE_OPTIONS } from "./support/options.js";
import { openProject, type Project } from "./support/project.js";

export default defineCommand({
  formats: ["text"],
  options: {
    output: { alias: "o", type: "string", requiresArg: true, describe: "The page to write" },
    title: { type: "string", requiresArg: true, describe: "Its heading", defaultDescription: "the crate's name" },
    with: { ...REPEATABLE, describe: "Also read this crate's source, such as vstd's" },
    ...SOURCE_OPTIONS,
    ...TEXT_SOURCE_OPTIONS,
  },
  async run({ args, words }) {
    const { output } = args;
    if (!output) throw new UsageError("report needs the file to write: -o FILE.html");
    if (isRustFile(output)) throw new UsageError("-o takes the page to write, not a source file", output);
    const project = await openProject(args, words);
    const extra = await dependencyFiles(project, args.with ?? []);
    const { codebase, targets, problems } = await loadCodebase(project, reportTask, extra);
    // A mistyped path must not replace a good page with an empty one.
    if (!codebase.files.some(({ path }) => targets.has(path)))
      return { render: () => "No page was written.\n", problems };
    const isTarget = (path: string): boolean => targets.has(path);
    const report: AuditReport = {
      title: args.title ?? titleOf(project),
      analysis: analyseTrust(codebase, isTarget),
      isTarget,
      files: codebase.files.map((file) => ({
        path: file.path,
        folder: directoryOf(file.path),
        ...codebase.fact(auditFact, file),
      })),
      axioms: project.files.flatMap(axiomFinder(codebase)),
      problems,
    };
    writeOutput(output, htmlDocument(pageData(report)));
    return { render: (_format, style) => reportText(report, output, style), problems };
  },
});

function titleOf({ files, roots, manifests }: Project): string {
  const packages = new Set(files.map(({ path }) => manifests.packageOf(directoryOf(path))));
  const [only] = packages;
  return (
    (packages.size === 1 ? only?.name : undefined) ?? basename(resolve(roots.length === 1 ? (roots[0] ?? ".") : "."))
  );
}

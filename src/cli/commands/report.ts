import { basename } from "node:path";
import { auditFact } from "../../features/audit/fact.js";
import { UsageError } from "../../common/problem.js";
import { analyseTrust } from "../../features/trust/analysis.js";
import { pageData, type AuditReport } from "../../report/html/data.js";
import { htmlDocument } from "../../report/html/document.js";
import { reportText } from "../../report/html/text.js";
import reportTask from "../../project/scan/tasks/report.js";
import { directoryOf } from "../../workspace/paths.js";
import { axiomFinder } from "../../project/config/axiom-tiers.js";
import { loadCodebase } from "../../project/codebase.js";
import { defineCommand } from "./support/command.js";
import { dependencyFiles } from "../../project/selection/dependencies.js";
import { REPEATABLE, SOURCE_OPTIONS, TEXT_SOURCE_OPTIONS } from "./support/options.js";
import { openProject, type Project } from "../../project/selection/selected-files.js";

export default defineCommand({
  formats: ["text"],
  options: {
    output: { alias: "o", type: "string", requiresArg: true, describe: "The page to write" },
    title: { type: "string", requiresArg: true, describe: "Its heading", defaultDescription: "the crate's name" },
    with: { ...REPEATABLE, describe: "Also read this crate's source, such as vstd's" },
    ...SOURCE_OPTIONS,
    ...TEXT_SOURCE_OPTIONS,
  },
  async run({ environment, args, words }) {
    const { output } = args;
    if (!output) throw new UsageError("report needs the file to write: -o FILE.html");
    environment.outputs.check(output);
    const project = await openProject(environment, args, words);
    const extra = dependencyFiles(project, args.with ?? []);
    const { codebase, targets, isTarget, excluded, problems } = await loadCodebase(project, reportTask, extra);
    // A mistyped path must not replace a good page with an empty one.
    if (!codebase.files.some(({ path }) => isTarget(path))) return { render: () => "No page was written.\n", problems };
    const report: AuditReport = {
      title: args.title ?? titleOf(project),
      analysis: analyseTrust(codebase, isTarget),
      isTarget,
      files: codebase.files.map((file) => ({
        path: file.path,
        folder: directoryOf(file.path),
        ...codebase.fact(auditFact, file),
      })),
      axioms: targets.flatMap(axiomFinder(codebase)),
      excluded,
      problems,
    };
    await environment.outputs.write(output, htmlDocument(pageData(report)));
    return { render: (_format, style) => reportText(report, output, style), problems };
  },
});

function titleOf({ files, roots, fileSystem }: Project): string {
  const packages = new Set(files.map(({ cargo }) => cargo));
  const [only] = packages;
  return (
    (packages.size === 1 ? only?.name : undefined) ??
    basename(fileSystem.root.absolute(roots.length === 1 ? (roots[0] ?? ".") : "."))
  );
}

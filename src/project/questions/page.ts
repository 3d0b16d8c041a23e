import { basename } from "node:path";
import { auditFact } from "../../features/audit/fact.js";
import { analyseTrust } from "../../features/trust/analysis.js";
import { withExpansionProblems } from "../../features/trust/expansion.js";
import type { AuditReport } from "../../report/html/data.js";
import { directoryOf } from "../../workspace/paths.js";
import { loadCodebase } from "../codebase.js";
import { axiomFinder } from "../config/axiom-tiers.js";
import type { Environment } from "../environment.js";
import type { SourceOptions } from "../options.js";
import reportTask from "../scan/tasks/report.js";
import { dependencyFiles } from "../selection/dependencies.js";
import { selectFiles, type Selection } from "../selection/selection.js";

export interface PageOptions extends SourceOptions {
  readonly title?: string | undefined;
}

export async function page(environment: Environment, options: PageOptions): Promise<AuditReport> {
  const selection = await selectFiles(environment, options);
  const extra = dependencyFiles(selection, options.with ?? []);
  const { codebase, targets, isTarget, excluded, problems } = await loadCodebase(selection, reportTask, extra);
  return {
    title: options.title ?? titleOf(selection),
    analysis: analyseTrust(codebase, isTarget),
    isTarget,
    files: codebase.files.map((file) => ({
      path: file.path,
      folder: directoryOf(file.path),
      ...codebase.fact(auditFact, file),
    })),
    axioms: targets.flatMap(axiomFinder(codebase)),
    excluded,
    problems: withExpansionProblems(problems, codebase),
  };
}

function titleOf({ files, roots, fileSystem }: Selection): string {
  const packages = new Set(files.map(({ cargo }) => cargo));
  const [only] = packages;
  return (
    (packages.size === 1 ? only?.name : undefined) ??
    basename(fileSystem.root.absolute(roots.length === 1 ? (roots[0] ?? ".") : "."))
  );
}

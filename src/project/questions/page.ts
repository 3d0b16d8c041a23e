import { basename } from "node:path";
import { UsageError } from "../../common/problem.js";
import { pageFact } from "../../features/audit/page-fact.js";
import { readingListOf } from "../../features/audit/reading-list.js";
import { analyseTrust } from "../../features/trust/analysis.js";
import { withExpansionProblems } from "../../features/trust/expansion.js";
import type { PageReport } from "../../report/html/data.js";
import { loadCodebase } from "../codebase.js";
import { axiomFinder } from "../config/axiom-tiers.js";
import type { Environment } from "../environment.js";
import type { SourceOptions } from "../options.js";
import reportTask from "../scan/tasks/report.js";
import { dependencyFiles } from "../selection/dependencies.js";
import { selectFiles, type Selection } from "../selection/selection.js";
import { auditContextOf, chooseTheorems } from "./audit.js";

export interface PageOptions extends SourceOptions {
  readonly title?: string | undefined;
  /** The theorems whose reading list is shown, named as for `audit`. The default is the configured ones. */
  readonly of?: readonly string[] | undefined;
}

export async function page(environment: Environment, options: PageOptions): Promise<PageReport> {
  const selection = await selectFiles(environment, options);
  const extra = dependencyFiles(selection, options.with ?? []);
  const loaded = await loadCodebase(selection, reportTask, extra);
  const { codebase, targets, isTarget, excluded } = loaded;
  const analysis = analyseTrust(codebase, isTarget);
  const problems = [...loaded.problems];
  let theorems: number[] = [];
  try {
    theorems = chooseTheorems(selection, loaded, analysis, options.of);
  } catch (error) {
    // The rest of the page does not depend on the configured theorems, which may lie outside the chosen paths.
    if (options.of?.length || !(error instanceof UsageError)) throw error;
    problems.push({ path: "", severity: "warning", message: `the page has no reading list: ${error.message}` });
  }
  return {
    title: options.title ?? titleOf(selection),
    analysis,
    isTarget,
    files: codebase.files.map((file) => ({
      path: file.path,
      text: file.text,
      ...codebase.fact(pageFact, file),
    })),
    axioms: targets.flatMap(axiomFinder(codebase)),
    reading: theorems.length > 0 ? readingListOf(auditContextOf(selection, loaded, analysis), theorems) : undefined,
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

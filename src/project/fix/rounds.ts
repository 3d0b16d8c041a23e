/** Connects the fixer to a planned run of the rules. Nothing here writes. */
import { compareText } from "../../common/problem.js";
import type { Edit } from "../../engine/finding.js";
import type { Draft, Drafts } from "../../engine/fixing/draft.js";
import { fixAll, type Fixed } from "../../engine/fixing/fixer.js";
import type { Sources } from "../../engine/sources.js";
import { firstNames } from "../../workspace/crates/file-names.js";
import { conclude, scanFiles, type LintPlan, type LintResult } from "../review/lint.js";
import { scan, type Scan, type ScanOptions } from "../scan/scan.js";
import damageTask from "../scan/tasks/damage.js";
import type { Linted } from "../scan/tasks/lint.js";

type FirstNames = ReadonlyMap<string, string>;

export interface FixOptions extends ScanOptions {
  readonly includesUnsafe: boolean;
  /** Why a file cannot be written, if it cannot. */
  readonly obstacle: (path: string) => string | undefined;
  /** What the file rules find in the files as they are, if that is known. */
  readonly scanned?: Scan<Linted> | undefined;
  readonly passes?: (drafts: Drafts) => Promise<boolean>;
}

export function fixInMemory(plan: LintPlan, options: FixOptions): Promise<Fixed<LintResult>> {
  const targets = new Set([...plan.inputs, ...plan.companions].flatMap(({ path, profile }) => (profile ? [path] : [])));
  const dialects = new Map(plan.inputs.map(({ path, dialect }) => [path, dialect]));
  const firsts = firstNames(options.fileSystem, [
    ...targets,
    ...plan.inputs.flatMap(({ path, profile }) => (profile ? [] : [path])),
  ]);
  const review = reviewer(plan, options, firsts);

  const obstacle = (path: string, { completed, doubtful }: LintResult): string | undefined => {
    if (!targets.has(path) || plan.readOnly?.has(path)) return "it is not among the files to fix";
    if ((firsts.get(path) ?? path) !== path) return "it is another name for a file that is being fixed";
    if (!completed.has(path)) return "it could not be read in full";
    return doubtful.has(path) ? "it holds text that is not Rust" : options.obstacle(path);
  };
  const damage = async (files: ReadonlyMap<string, readonly Edit[]>, sources: Sources) => {
    const inputs = [...files].flatMap(([path, edits]) => {
      const dialect = dialects.get(path);
      return dialect ? [{ path, dialect, edits, text: sources.text(path) }] : [];
    });
    const checked = await scan(damageTask, inputs, undefined, { ...options, effort: "trees", onProgress: undefined });
    const harms = new Map(inputs.map(({ path }) => [path, "leave text that cannot be checked"]));
    for (const { path, value } of checked.files) {
      if (value === undefined) harms.delete(path);
      else harms.set(path, value);
    }
    return harms;
  };
  // A waiver is judged idle only once the other fixes have had their say.
  const rules = plan.rules.toSorted((a, b) => Number(a.scope === "engine") - Number(b.scope === "engine"));
  return fixAll({
    rules: rules.map(({ id }) => id),
    includesUnsafe: options.includesUnsafe,
    review: async (drafts) => onceForEachFile(await review(drafts), plan, firsts),
    obstacle,
    damage,
    passes: options.passes,
  });
}

/** A file with two names is fixed under the first. It may be two modules, and a crate rule's proof holds for only one. */
function onceForEachFile(result: LintResult, { rules }: LintPlan, firsts: FirstNames): LintResult {
  const findings = result.findings.flatMap((finding) => {
    const { path, fix } = finding;
    if (!firsts.has(path)) return finding;
    if (firsts.get(path) !== path) return [];
    const isDoubtful = fix && rules.some(({ id, scope }) => id === finding.rule && scope === "crate");
    return isDoubtful ? { ...finding, fix: { ...fix, safe: false } } : finding;
  });
  return { ...result, findings };
}

/** Reads each file once, and after that only the drafts that are new. */
function reviewer(plan: LintPlan, options: FixOptions, firsts: FirstNames): (drafts: Drafts) => Promise<LintResult> {
  let last: { drafts: Drafts; scanned: Scan<Linted> } | undefined = options.scanned && {
    drafts: new Map(),
    scanned: options.scanned,
  };
  const draftOf = (drafts: Drafts, path: string): Draft | undefined => drafts.get(firsts.get(path) ?? path);
  return async (drafts) => {
    const revised = <File extends { path: string }>(file: File): File => {
      const draft = draftOf(drafts, file.path);
      return draft ? { ...file, text: draft.text } : file;
    };
    const isCurrent = ({ path }: { path: string }): boolean =>
      last !== undefined && draftOf(last.drafts, path) === draftOf(drafts, path);
    const inputs = plan.inputs.filter((input) => !isCurrent(input)).map(revised);
    const fresh = await scanFiles({ ...plan, inputs }, options);
    const scanned = {
      files: [...(last?.scanned.files.filter(isCurrent) ?? []), ...fresh.files].sort((a, b) =>
        compareText(a.path, b.path),
      ),
      problems: [...(last?.scanned.problems.filter(isCurrent) ?? []), ...fresh.problems],
    };
    last = { drafts, scanned };
    return conclude({ ...plan, companions: plan.companions.map(revised) }, scanned);
  };
}

/** Connects the fixer to a planned run of the rules. Nothing here writes. */
import { compareText } from "../../common/problem.js";
import type { Edit, Finding } from "../../engine/finding.js";
import { damageOf } from "../../engine/fixing/damage.js";
import type { Draft, Drafts } from "../../engine/fixing/draft.js";
import { fixAll, type Fixed } from "../../engine/fixing/fixer.js";
import { candidateOf, isWellFormed } from "../../engine/fixing/round.js";
import { Sources } from "../../engine/sources.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { firstNames } from "../../workspace/crates/file-names.js";
import type { FileSystem } from "../../workspace/files/file-system.js";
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
  const firsts = firstNamesIn(plan, options.fileSystem);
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
    review: async (drafts) => {
      const result = await review(drafts);
      return { ...result, findings: result.findings.flatMap((finding) => onceForEachFile(finding, plan, firsts)) };
    },
    obstacle,
    damage,
    passes: options.passes,
  });
}

/** For each finding, its fix's edits if they stay in this file and pass the checks that a round of fixes must. */
export async function checkedFixes(
  plan: LintPlan,
  fileSystem: FileSystem,
  file: SourceFile,
  findings: readonly Finding[],
): Promise<({ finding: Finding; edits: readonly Edit[] } | undefined)[]> {
  const firsts = firstNamesIn(plan, fileSystem);
  const sources = new Sources();
  sources.add(file.path, file.text);
  return Promise.all(
    findings.map(async (given) => {
      const [candidate] = onceForEachFile(given, plan, firsts).map(candidateOf);
      const edits = candidate?.edits.size === 1 ? candidate.edits.get(file.path) : undefined;
      if (!candidate || !edits || !isWellFormed(candidate, sources)) return undefined;
      return (await damageOf(file, edits)) === undefined ? { finding: candidate.finding, edits } : undefined;
    }),
  );
}

function firstNamesIn({ inputs, companions }: LintPlan, fileSystem: FileSystem): FirstNames {
  const targets = [...inputs, ...companions].filter(({ profile }) => profile);
  const context = inputs.filter(({ profile }) => !profile);
  return firstNames(fileSystem, [...new Set([...targets, ...context].map(({ path }) => path))]);
}

/** A file with two names is fixed under the first. It may be two modules, and a crate rule's proof holds for only one. */
function onceForEachFile(finding: Finding, { rules }: LintPlan, firsts: FirstNames): Finding[] {
  const { path, fix } = finding;
  if (!firsts.has(path)) return [finding];
  if (firsts.get(path) !== path) return [];
  const isDoubtful = fix && rules.some(({ id, scope }) => id === finding.rule && scope === "crate");
  return [isDoubtful ? { ...finding, fix: { ...fix, safe: false } } : finding];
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

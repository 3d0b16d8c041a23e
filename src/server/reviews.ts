/** Runs `review` for open files. */
import { posix } from "node:path";
import { RULES } from "../../rules/index.js";
import { UsageError, causeOf, type Problem } from "../common/problem.js";
import { compareFindings, type Finding } from "../engine/finding.js";
import { folded, unfolded } from "../engine/folding.js";
import { MANIFEST } from "../workspace/crates/manifests.js";
import { directoryOf } from "../workspace/paths.js";
import { isRustFile } from "../workspace/walk.js";
import type { OpenFile } from "./workspace.js";

export interface FileReview {
  /** The text that the findings point into. */
  readonly text: string;
  readonly findings: readonly Finding[];
  /** Those in the file, and those in the configuration, baseline and manifests that govern it. */
  readonly problems: readonly Problem[];
  /** The rules that are on for it and need the whole crate. */
  readonly crateRules: readonly string[];
  /** Whether those rules were left out of the run. */
  readonly isPartial: boolean;
}

const CRATE_RULES = new Set(RULES.filter(({ scope }) => scope === "crate").map(({ id }) => id));

export function isSource({ path }: OpenFile): boolean {
  return isRustFile(path);
}

export function isReviewed(file: OpenFile): boolean {
  return isSource(file) || posix.basename(file.path) === MANIFEST;
}

/**
 * `run` are the files to review together, this one among them, and `skipped` the rules to leave out. A failure becomes
 * a problem, so that the file does not pass for clean.
 */
export async function reviewFile(
  file: OpenFile,
  run: readonly OpenFile[],
  skipped: readonly string[] = [],
): Promise<FileReview> {
  const { folder, path, document } = file;
  const text = document.getText();
  try {
    // A manifest is reported on only when its package is.
    const own = run.map((each) => (isSource(each) ? each.path : directoryOf(each.path)));
    const paths = [...new Set([...own, ...folder.homeOf(path).roots])];
    const rules = skipped.length === 0 ? undefined : { ignore: skipped };
    const review = await folder.project.review({ paths, forceExclude: true, rules });
    return {
      text,
      findings: folded(unfolded(review.findings).filter((finding) => finding.path === path)),
      problems: review.problems.filter(
        (problem) =>
          problem.path === path || (!isRustFile(problem.path) && folder.disk.kindOf(problem.path) === "file"),
      ),
      crateRules: [...skipped, ...review.rules.map(({ id }) => id).filter((id) => CRATE_RULES.has(id))],
      isPartial: skipped.length > 0,
    };
  } catch (error) {
    // Leaving rules out may leave none, which is no fault of the configuration.
    if (skipped.length > 0) return reviewFile(file, run);
    return { text, findings: [], problems: problemsOf(error, path), crateRules: [], isPartial: false };
  }
}

function problemsOf(error: unknown, own: string): Problem[] {
  const { path, line, message } =
    error instanceof UsageError ? error : new UsageError(`internal error: ${causeOf(error)}`);
  const cause: Problem = { path, ...(line === undefined ? {} : { line }), severity: "error", message };
  if (path === own) return [cause];
  const place = path === "" ? "" : `${path}${line === undefined ? "" : `:${line}`}: `;
  const effect: Problem = { path: own, severity: "error", message: `this file was not checked: ${place}${message}` };
  return path === "" ? [effect] : [effect, cause];
}

/** Adds the crate rules' findings of an earlier review, as far as they lie outside the edited text. */
export function withEarlierFindings(review: FileReview, earlier: FileReview): FileReview {
  const [before, after] = [earlier.text, review.text];
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const kept = earlier.findings.flatMap((finding) => {
    const { rule, start, end } = finding;
    if (!earlier.crateRules.includes(rule) || (end > head && start < before.length - tail)) return [];
    const shift = end <= head ? 0 : after.length - before.length;
    return { ...finding, start: start + shift, end: end + shift, fix: undefined };
  });
  return { ...review, findings: [...review.findings, ...kept].sort(compareFindings) };
}

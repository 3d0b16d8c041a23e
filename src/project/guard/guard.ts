/** Judges an edit. This is all that a front needs of `guard`. */
import { UsageError, hasErrors, sortProblems, compareText, type Problem } from "../../common/problem.js";
import { suggestion } from "../../common/suggestion.js";
import { CHANGE_DETAILS, CHANGE_KINDS, type Change } from "../../features/guard/change.js";
import { changesIn } from "../../features/guard/compare.js";
import { Edit, type Terms } from "../../features/guard/edit.js";
import { reported, type FileVerdict, type GuardReport, type ReportedChange } from "../../report/guard/report.js";
import type { Environment } from "../environment.js";
import { planOf, type VersionOptions } from "./plan.js";
import { inputsOf, readVersions } from "./versions.js";

export const ALLOWABLE: readonly string[] = [...CHANGE_KINDS, ...CHANGE_DETAILS];

export interface GuardOptions extends VersionOptions, Terms {
  /** The kinds and details of change that pass. */
  readonly allow?: readonly string[] | undefined;
  /** Whether the report keeps the text of each file that has a change, as some formats need. */
  readonly keepsTexts?: boolean | undefined;
}

/** Throws `UsageError` for options that make no sense. A file that cannot be read is among the report's problems. */
export async function guard(environment: Environment, options: GuardOptions): Promise<GuardReport> {
  const { allow = [], tasks = [] } = options;
  const unknown = allow.find((name) => !ALLOWABLE.includes(name));
  if (unknown !== undefined) {
    const hint = suggestion(unknown, ALLOWABLE) || `; the kinds are ${ALLOWABLE.join(", ")}`;
    throw new UsageError(`there is no kind of change \`${unknown}\`${hint}`);
  }
  const plan = await planOf(environment, options);
  const { groups, compared, excluded, problems } = await readVersions(plan, options.exclude ?? []);
  const isAllowed = ({ kind, detail }: Change): boolean => allow.some((name) => name === kind || name === detail);
  const changes: ReportedChange[] = [];
  const texts = new Map<string, string>();
  const missingTasks = new Set(tasks);
  let allowed = 0;
  for (const group of groups) {
    if (tasks.length === 0 && group.every(({ before, after }) => before === after)) continue;
    const edit = new Edit(inputsOf(group), options);
    for (const name of edit.foundTasks) missingTasks.delete(name);
    for (const change of changesIn(edit)) {
      if (isAllowed(change)) allowed++;
      else changes.push(reported(change));
      if (options.keepsTexts) texts.set(change.at.file.path, change.at.file.text);
    }
  }
  const lacks = (name: string): Problem => ({
    path: "",
    severity: "error",
    message: `the old version has no function \`${name}\` to be a task`,
  });
  const failed = new Set(changes.map(({ path }) => path));
  const unread = new Set(problems.filter(({ severity }) => severity === "error").map(({ path }) => path));
  const files = compared.map(({ path, labels, isEdited }): FileVerdict => {
    const isAmong = (paths: ReadonlySet<string>): boolean => labels.some((label) => paths.has(label));
    return { path, isEdited, verdict: isAmong(unread) ? "error" : isAmong(failed) ? "fail" : "pass" };
  });
  return {
    changes: changes.sort((a, b) => compareText(a.path, b.path)),
    files: files.sort((a, b) => compareText(a.path, b.path)),
    texts,
    allowed,
    excluded,
    tasks,
    areFolders: plan.areFolders,
    problems: sortProblems([...problems, ...(hasErrors(problems) ? [] : [...missingTasks].map(lacks))]),
  };
}

import { UsageError, sortProblems, type Problem } from "../../common/problem.js";
import { Sources } from "../../engine/sources.js";
import { diffSources } from "../../features/diff/diff.js";
import { checkAllowed, entriesOf, fails, withAllowed } from "../../features/diff/verdict.js";
import { withExpansionProblems } from "../../features/trust/expansion.js";
import type { DiffReport } from "../../report/diff/report.js";
import { loosenedBaselines } from "../diff/baselines.js";
import { ConfigPairs } from "../diff/config-pairs.js";
import { listedTheorems } from "../config/theorems.js";
import { loosenedConfigs } from "../diff/configs.js";
import { guardsTrust } from "../diff/trust-rules.js";
import { planDiff, readBoth } from "../diff/versions.js";
import type { Environment } from "../environment.js";
import type { VersionOptions } from "../guard/plan.js";

/** With `staged`, the new version is git's index, and `base` is `HEAD` unless it is given. */
export interface DiffOptions extends VersionOptions {
  /** The kinds of growth, weights and kinds of site that do not fail the run. */
  readonly allow?: readonly string[] | undefined;
  /** Functions to watch beside those that `tainted-theorem` is given. */
  readonly theorems?: readonly string[] | undefined;
}

export async function diff(environment: Environment, options: DiffOptions): Promise<DiffReport> {
  const { allow = [], theorems: asked = [] } = options;
  checkAllowed(allow);
  const plan = await planDiff(environment, options);
  const configs = await ConfigPairs.of(plan);
  const { before, after, fileCount, excluded, problems } = await readBoth(plan, configs);
  const theorems = new Set([...asked, ...configs.all.flatMap(({ old, now }) => [old, now].flatMap(listedTheorems))]);
  const { renames, unmatched, ...inSources } = diffSources({ before, after, theorems: [...theorems], guardsTrust });
  const misspelt = asked.find((name) => unmatched.includes(name));
  if (misspelt !== undefined) throw new UsageError(`no function is named \`${misspelt}\` in either version`);
  const baselines = loosenedBaselines(plan, configs, renames);
  const changes = withAllowed(
    { ...inSources, settings: [...loosenedConfigs(configs, plan.mount, renames), ...baselines.found] },
    allow,
  );

  const failing = entriesOf(changes).filter(fails);
  const sources = new Sources();
  for (const path of new Set(failing.map((entry) => entry.path)))
    sources.add(path, after.codebase.file(path)?.text ?? "");
  const all: Problem[] = [
    ...withExpansionProblems(problems, after.codebase),
    ...configs.problems,
    ...baselines.problems,
  ];
  return { ...changes, failed: failing.length > 0, sources, fileCount, excluded, problems: sortProblems(all) };
}

import { UsageError } from "../../common/problem.js";
import { suggestion } from "../../common/suggestion.js";
import { analyseTrust } from "../../features/trust/analysis.js";
import { assumptionsOf } from "../../features/trust/assumptions.js";
import { cratesOf, type Counting } from "../../features/trust/counting.js";
import { withExpansionProblems } from "../../features/trust/expansion.js";
import { trustGraphOf } from "../../features/trust/graph.js";
import type { TrustReport } from "../../report/trust/report.js";
import type { Codebase } from "../../semantic/codebase.js";
import { AMBIENT_CRATES } from "../../semantic/std/prelude.js";
import { loadCodebase } from "../codebase.js";
import type { Environment } from "../environment.js";
import type { SourceOptions } from "../options.js";
import trustTask from "../scan/tasks/trust.js";
import { dependencyFiles } from "../selection/dependencies.js";
import { groupsOf, type GroupOptions } from "../selection/groups.js";
import { selectFiles } from "../selection/selection.js";
import { chooseFunction } from "./choose-functions.js";

export interface TrustOptions extends SourceOptions, Counting, GroupOptions {
  /** The function whose assumptions are listed: `name`, `a::name` or `FILE:LINE`. */
  readonly of?: string | undefined;
}

export async function trust(environment: Environment, options: TrustOptions): Promise<TrustReport> {
  const selection = await selectFiles(environment, options);
  const extra = dependencyFiles(selection, options.with ?? []);
  const loaded = await loadCodebase(selection, trustTask, extra);
  const { codebase, isTarget, projects, excluded, problems } = loaded;
  const counting = {
    weights: options.weights,
    kinds: options.kinds,
    accepted: acceptedCrates(codebase, options.accepted),
  };
  const analysis = analyseTrust(codebase, isTarget, counting);
  const root = options.of === undefined ? undefined : chooseFunction(analysis, options.of, { isTarget, problems });
  const assumptions = root === undefined ? undefined : assumptionsOf(analysis, root);
  return {
    analysis,
    counting,
    assumptions,
    isTarget,
    projects,
    groups: groupsOf(options, loaded),
    excluded,
    problems: withExpansionProblems(problems, codebase),
  };
}

/** A misspelt name would accept nothing, without a word. */
function acceptedCrates(codebase: Codebase, written: readonly string[] = []): string[] | undefined {
  if (written.length === 0) return undefined;
  const read = codebase.files.flatMap(({ path }) => cratesOf(codebase, path));
  const declared = codebase.packages.flatMap(({ dependencies }) => dependencies.map(({ name }) => name));
  const known = new Set([...read, ...declared, ...codebase.shared(trustGraphOf).outsideCrates, ...AMBIENT_CRATES]);
  return written.map((each) => {
    const name = codebase.packages.find((cargo) => cargo.name === each)?.crateName ?? each.replaceAll("-", "_");
    if (!known.has(name))
      throw new UsageError(`--accept: no crate is named \`${each}\`${suggestion(name, [...known])}`);
    return name;
  });
}

import { readingListOf, type AuditContext } from "../../features/audit/reading-list.js";
import type { Axiom } from "../../features/axioms/classify.js";
import { analyseTrust } from "../../features/trust/analysis.js";
import { withExpansionProblems } from "../../features/trust/expansion.js";
import type { TrustAnalysis } from "../../features/trust/model.js";
import type { ReadingReport } from "../../report/audit/report.js";
import { loadCodebase, type LoadedCodebase } from "../codebase.js";
import { axiomFinder } from "../config/axiom-tiers.js";
import type { Config } from "../config/configs.js";
import { listedTheorems } from "../config/theorems.js";
import { isListedAsTrusted, unmatchedTrusted } from "../config/trusted-files.js";
import type { Environment } from "../environment.js";
import type { SourceOptions } from "../options.js";
import auditTask from "../scan/tasks/audit.js";
import { dependencyFiles } from "../selection/dependencies.js";
import { selectFiles, type Selection, type SourceEntry } from "../selection/selection.js";
import { chooseFunction, chooseFunctions } from "./choose-functions.js";

export interface AuditOptions extends SourceOptions {
  /** The theorems: `name`, `a::name`, `a::*` or `FILE:LINE`. The default is the configured ones, or else the project. */
  readonly of?: readonly string[] | undefined;
  /** The folders of further crates to read, such as vstd's. */
  readonly with?: readonly string[] | undefined;
  /** Globs of the trusted files, in place of the configuration's. */
  readonly trusted?: readonly string[] | undefined;
}

export async function audit(environment: Environment, options: AuditOptions): Promise<ReadingReport> {
  const selection = await selectFiles(environment, options);
  const loaded = await loadCodebase(selection, auditTask, dependencyFiles(selection, options.with ?? []));
  const { codebase, isTarget, excluded, problems } = loaded;
  const analysis = analyseTrust(codebase, isTarget);
  const list = readingListOf(
    auditContextOf(selection, loaded, analysis, options.trusted),
    chooseTheorems(selection, loaded, analysis, options.of),
  );
  const unmatched = unmatchedTrusted(options.trusted, codebase.files);
  return { ...list, excluded, problems: withExpansionProblems([...problems, ...unmatched], codebase) };
}

/** The codebase needs the facts of the audit's task. */
export function auditContextOf(
  selection: Selection,
  { codebase, targets, isTarget }: LoadedCodebase,
  analysis: TrustAnalysis,
  trusted?: readonly string[],
): AuditContext {
  const entries = new Map(targets.map((entry) => [entry.path, entry]));
  const entryOf = (path: string): SourceEntry =>
    entries.get(path) ?? { path, config: selection.config, cargo: undefined };
  const listsTrusted = trusted !== undefined || configsOf(selection, targets).some(({ data }) => data.trusted);
  const axiomsIn = axiomFinder(codebase);
  const axioms = new Map<string, Map<number, Axiom>>();
  return {
    codebase,
    analysis,
    isTarget,
    isTrustedFile: listsTrusted ? (path) => isListedAsTrusted(path, entryOf(path).config, trusted) : undefined,
    tierOf({ path, itemIndex, item }) {
      const known = axioms.get(path) ?? new Map(axiomsIn(entryOf(path)).map((axiom) => [axiom.itemIndex, axiom]));
      axioms.set(path, known);
      const axiom = known.get(itemIndex);
      // The index of a site that only a macro's use makes is one in the expanded file.
      return axiom?.item === item ? axiom.tier : undefined;
    },
  };
}

/** The functions that `names` mean, or without names those that `tainted-theorem` is configured to check. */
export function chooseTheorems(
  selection: Selection,
  loaded: LoadedCodebase,
  analysis: TrustAnalysis,
  names: readonly string[] = [],
): number[] {
  const named = names.flatMap((name) =>
    name.includes("*") ? chooseFunctions(analysis, name, loaded) : chooseFunction(analysis, name, loaded),
  );
  if (names.length > 0) return [...new Set(named)];
  const configured = configsOf(selection, loaded.targets).flatMap((config) =>
    listedTheorems(config).flatMap((pattern) => chooseFunctions(analysis, pattern, loaded, config.path)),
  );
  return [...new Set(configured)];
}

function configsOf(selection: Selection, targets: readonly SourceEntry[]): Config[] {
  return [...new Set([selection.config, ...targets.map(({ config }) => config)])];
}

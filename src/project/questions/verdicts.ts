/** The trust of one file's functions, from only the code that they reach. */
import type { SiteRecord } from "../../features/holes/records.js";
import { analyseTrust } from "../../features/trust/analysis.js";
import { sitesFact } from "../../features/trust/fact.js";
import { trustGraphFrom } from "../../features/trust/graph.js";
import { verdictOf, type Verdict } from "../../features/trust/verdict.js";
import type { TrustGraph } from "../../features/trust/model.js";
import { loadCodebase } from "../codebase.js";
import type { Environment } from "../environment.js";
import { scan } from "../scan/scan.js";
import parseTask from "../scan/tasks/parse-verus.js";
import trustTask from "../scan/tasks/trust.js";
import { scanOptionsOf } from "../selection/crates.js";
import { dependencyFiles } from "../selection/dependencies.js";
import { selectFiles } from "../selection/selection.js";

export interface VerdictOptions {
  readonly path: string;
  /** Further files to read for context. */
  readonly roots?: readonly string[] | undefined;
}

export interface FileVerdicts {
  /** Complete only as far as the file's functions reach. */
  readonly graph: TrustGraph;
  /** In the order of the text. A crate without Verus code has none. */
  readonly verdicts: readonly Verdict[];
  readonly sites: readonly SiteRecord[];
}

/** Undefined for a file that is excluded, or cannot be read at all. */
export async function verdicts(
  environment: Environment,
  { path, roots = [] }: VerdictOptions,
): Promise<FileVerdicts | undefined> {
  const selection = await selectFiles(environment, { paths: [path], forceExclude: true });
  const [entry] = selection.files;
  if (!entry) return undefined;
  const { codebase } = await loadCodebase(selection, trustTask, [...roots, ...dependencyFiles(selection, [])]);
  const file = codebase.file(entry.path);
  if (!file) return undefined;
  const input = { path: entry.path, dialect: selection.dialectOf(entry) };
  const [parsed] = (await scan(parseTask, [input], false, scanOptionsOf(selection, "Parsing"))).files;
  const isHalfTyped = !file.complete || parsed?.value.errors.length !== 0;
  const isOwn = (each: string): boolean => each === entry.path;
  const graph = analyseTrust(codebase, isOwn, {}, trustGraphFrom(codebase, isOwn));
  const all = graph.functions.map((node) => verdictOf(graph, node, isHalfTyped));
  const isVerus = input.dialect.vocabulary?.isVerus === true || all.some(({ status }) => status !== "unverified");
  return {
    graph,
    verdicts: isVerus ? all : [],
    sites: codebase.fact(sitesFact, file),
  };
}

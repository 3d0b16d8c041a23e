/** Measures revisions as `holes` and `count loc` would a checkout of each, but under the working tree's configuration. */
import { hasErrors, type Problem } from "../../common/problem.js";
import { sumOf, type FileTally, type Tally } from "../../features/history/tally.js";
import { manifestSites } from "../../features/holes/manifest.js";
import type { FileRequest } from "../../semantic/names/file-requests.js";
import { Manifests } from "../../workspace/crates/manifests.js";
import { discover, missingPath } from "../../workspace/discover.js";
import type { Revision } from "../../workspace/git/history.js";
import { Cache } from "../cache.js";
import { Configs } from "../config/configs.js";
import type { Environment } from "../environment.js";
import type { SourceOptions } from "../options.js";
import type { Scan } from "../scan/scan.js";
import historyTask from "../scan/tasks/history.js";
import { problemsOf, readCrates, type Crates } from "../selection/crates.js";
import { Dialects } from "../selection/dialects.js";
import { selectionOf, type Selection } from "../selection/selection.js";
import { BlobResults } from "./blob-results.js";

export interface Measure {
  readonly tally: Tally;
  readonly files: number;
  readonly excluded: number;
  readonly problems: readonly Problem[];
  /** Errors about what was asked for and is not there, which in an early commit only means that it came later. */
  readonly absences: readonly Problem[];
}

/** Which files a revision has, and how they hang together. Most commits leave that as it is. */
interface Layout {
  readonly selection: Selection;
  readonly dialects: Dialects;
  readonly crates: Crates<FileTally>;
  readonly measure: Measure;
}

export class Measurer {
  private readonly results = new BlobResults<FileTally>(historyTask);
  /** What the files add to their crates' vocabularies, by path. */
  private readonly cache = new Cache();
  private readonly configs: Configs;
  private layout: Layout | undefined = undefined;

  constructor(
    private readonly environment: Environment,
    private readonly options: SourceOptions,
  ) {
    this.configs = new Configs(options, new Manifests(environment.disk, []), environment.outputs);
  }

  /** Revisions must come in order. The warnings are up to date only with `wantsWarnings`. */
  async measure(revision: Revision, wantsWarnings: boolean): Promise<Measure> {
    this.cache.forget(staleIn(revision));
    const quick = this.layout && !wantsWarnings ? await this.measureWithin(this.layout, revision) : undefined;
    return quick ?? (this.layout = await this.layoutOf(revision)).measure;
  }

  /** No answer if the layout may have changed. */
  private async measureWithin(
    { selection, dialects, crates, measure }: Layout,
    revision: Revision,
  ): Promise<Measure | undefined> {
    const { changed, isRearranged } = revision;
    if (isRearranged || hasErrors(measure.problems) || [...changed].some((path) => path.endsWith(".toml")))
      return undefined;
    dialects.refresh(staleIn(revision));
    const scanned = await this.results.readerOf(selection, revision)([...crates.targets, ...crates.context], true);
    const asked = new Map(crates.scanned.files.map(({ path, requests }) => [path, requests]));
    if (
      hasErrors(scanned.problems) ||
      scanned.files.some(({ path, requests }) => !askTheSame(asked.get(path), requests))
    )
      return undefined;
    return { ...measure, tally: tallyOf({ ...crates, scanned }) };
  }

  private async layoutOf(revision: Revision): Promise<Layout> {
    const { files: fileSystem } = revision;
    const { options, cache, configs } = this;
    const { paths = [], codebase } = options;
    const found = await selectionOf(
      { disk: fileSystem, outputs: this.environment.outputs, cache },
      options,
      { ...discover(fileSystem, { paths, codebase }), fileSystem },
      { configOf: (directory) => configs.of(directory) },
    );
    const dialects = new Dialects(found.manifests, cache);
    const selection = { ...found, dialectOf: dialects.of };
    const crates = await readCrates(selection, this.results.readerOf(selection, revision));
    const missing = (paths.length > 0 ? paths : ["."])
      .map((path) => fileSystem.place(path))
      .filter((path) => !fileSystem.exists(path));
    const absences = [...missing.map(missingPath), ...(crates.lackOfSources ? [crates.lackOfSources] : [])];
    const problems = problemsOf(selection, crates).filter(({ path }) => !absences.some((each) => each.path === path));
    const { targets, excluded } = crates;
    return {
      selection,
      dialects,
      crates,
      measure: { tally: tallyOf(crates), files: targets.length, excluded, problems, absences },
    };
  }
}

/** A file behind a link has no blob of its own, and may have changed. */
function staleIn({ changed, blobAt }: Revision): (path: string) => boolean {
  return (path) => changed.has(path) || blobAt(path) === undefined;
}

function tallyOf({ targets, scanned }: { targets: Crates<FileTally>["targets"]; scanned: Scan<FileTally> }): Tally {
  const paths = new Set(targets.map(({ path }) => path));
  const packages = new Set(targets.flatMap(({ cargo }) => cargo ?? []));
  return sumOf([
    ...scanned.files.filter(({ path }) => paths.has(path)).map(({ value }) => value),
    ...Array.from(packages, (cargo) => ({ sites: manifestSites(cargo).map(({ kind }) => kind) })),
  ]);
}

function askTheSame(before: readonly FileRequest[] | undefined, after: readonly FileRequest[]): boolean {
  const keyOf = (requests: readonly FileRequest[]): string =>
    JSON.stringify(requests.map((request) => ({ ...request, start: 0, end: 0, line: 0 })));
  return before === after || (before !== undefined && keyOf(before) === keyOf(after));
}

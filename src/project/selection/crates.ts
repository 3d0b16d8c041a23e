/** Reads a project's files and all that their crates compile. Each round reads what the files of the last one ask for. */
import { append } from "../../common/append.js";
import type { CargoPackage } from "../../semantic/cargo-package.js";
import { compareText, hasErrors, sortProblems, type Problem } from "../../common/problem.js";
import { scan, type Effort, type Scan, type ScanOptions, type Scanned } from "../scan/scan.js";
import type { SourceTask } from "../scan/source-task.js";
import { crateFiles } from "../../workspace/crates/crate-files.js";
import { absentDependencies, crateRoots, missingTarget, packagesFound } from "../../workspace/crates/crate-roots.js";
import { FileNames } from "../../workspace/crates/file-names.js";
import { ModuleGraph } from "../../workspace/crates/follow-modules.js";
import { directoryOf } from "../../workspace/paths.js";
import { isRustFile } from "../../workspace/walk.js";
import { configured, type Selection, type SourceEntry } from "./selection.js";
import { UnreadCode } from "./unread-code.js";
import { unmatchedGlobs } from "./unmatched-globs.js";

export type Reader<Value> = (files: readonly SourceEntry[], areTargets: boolean) => Promise<Scan<Value>>;

export interface Crates<Value> {
  /** The files to report on. Sorted by path, like the other lists. */
  readonly targets: readonly SourceEntry[];
  /** The files that were read only to understand those. */
  readonly context: readonly SourceEntry[];
  /** How many files the user's exclusions left out. */
  readonly excluded: number;
  /** Of targets and context. Its problems are as the reader gave them. */
  readonly scanned: Scan<Value>;
  /** Gives the path under which a file is listed. */
  readonly nameOf: (path: string) => string;
  /** By file, the files that it declares or includes. */
  readonly links: ModuleGraph["links"];
  readonly unread: UnreadCode;
  /** With `-r`: each project and its files. */
  readonly projects: ReadonlyMap<string, readonly string[]> | undefined;
  /** Set where there is nothing to report on, and no other error says why. */
  readonly lackOfSources: Problem | undefined;
  /** About modules, targets and globs. */
  readonly problems: readonly Problem[];
}

/** With `context`, those files and the rest of the targets' crates are read as well. */
export function readCrates<Value>(
  selection: Selection,
  read: Reader<Value>,
  context?: readonly string[],
): Promise<Crates<Value>> {
  return new CrateReader(selection, read, context).run();
}

/** All of a run's problems, sorted. */
export function problemsOf(
  selection: Selection,
  { problems, scanned, unread, lackOfSources }: Crates<unknown>,
): Problem[] {
  const inFiles = scanned.problems.flatMap(unread.explain);
  return sortProblems([...selection.problems, ...problems, ...inFiles, ...(lackOfSources ? [lackOfSources] : [])]);
}

export function scanOptionsOf({ fileSystem, jobs, cache, progress }: Selection, activity: string): ScanOptions {
  return { fileSystem, jobs, cache, onProgress: progress?.(activity).update };
}

export function taskReader<Params, Value>(
  selection: Selection,
  task: SourceTask<Params, Value>,
  params: Params,
  effort: Effort = "outline",
): Reader<Value> {
  return (files) => {
    const inputs = files.map((file) => ({ path: file.path, dialect: selection.dialectOf(file) }));
    return scan(task, inputs, params, { ...scanOptionsOf(selection, "Reading"), effort });
  };
}

export interface SelectionScan<Value>
  extends Scan<Value>, Pick<Crates<Value>, "targets" | "excluded" | "projects" | "links"> {}

/** Runs a task on the files to report on. The problems are all of the run's so far, sorted. */
export async function scanSelection<Params, Value>(
  selection: Selection,
  task: SourceTask<Params, Value>,
  params: Params,
  effort?: Effort,
  readsWholeCrates = false,
): Promise<SelectionScan<Value>> {
  const crates = await readCrates(
    selection,
    taskReader(selection, task, params, effort),
    readsWholeCrates ? [] : undefined,
  );
  const { targets, excluded, projects, links } = crates;
  const paths = new Set(targets.map(({ path }) => path));
  const files = crates.scanned.files.filter(({ path }) => paths.has(path));
  return { files, targets, excluded, projects, links, problems: problemsOf(selection, crates) };
}

interface Reading<Value> {
  readonly isTarget: boolean;
  scanned: Scanned<Value> | undefined;
  readonly problems: Problem[];
}

class CrateReader<Value> {
  private readonly names: FileNames;
  private readonly files = new Map<string, SourceEntry>();
  private readonly readings = new Map<string, Reading<Value>>();
  private readonly rootsByPackage = new Map<CargoPackage, string[]>();
  /** The files to report on, and those that exclusion leaves out. */
  private readonly selected = new Set<string>();
  private readonly excluded = new Set<string>();
  /** The files whose modules belong to the run as well. */
  private readonly followed = new Set<string>();
  private readonly wanted = new Set<string>();
  private readonly problems: Problem[] = [];
  private readonly hasContext: boolean;

  constructor(
    private readonly selection: Selection,
    private readonly read: Reader<Value>,
    private readonly extra: readonly string[] | undefined,
  ) {
    this.names = new FileNames(selection.fileSystem);
    // A staged file that is not Rust by its name counts if some file of its crate asks for it.
    this.hasContext = extra !== undefined || [...(selection.staged ?? [])].some((path) => !isRustFile(path));
  }

  async run(): Promise<Crates<Value>> {
    await this.start();
    for (;;) {
      const graph = this.followModules();
      await this.select(graph);
      const isUnread = (path: string): boolean => !this.readings.has(path);
      const targets = [...this.selected].filter(
        (path) => !this.excluded.has(path) && !this.readings.get(path)?.isTarget,
      );
      const others = [...this.wanted, ...this.followed].filter(isUnread);
      if (targets.length + others.length === 0) return this.finish(graph);
      await (targets.length > 0 ? this.readFiles(targets, true) : this.readFiles([...new Set(others)], false));
    }
  }

  private async start(): Promise<void> {
    const { selection, names, extra = [] } = this;
    const { manifests, roots, named, staged, problems } = selection;
    for (const file of [...selection.files, ...selection.excluded]) {
      this.files.set(file.path, file);
      this.selected.add(file.path);
    }
    for (const { path } of selection.excluded) this.excluded.add(path);
    const own = selection.files.map(({ path }) => path);
    const isInFolder = (path: string): boolean => roots.some((root) => selection.fileSystem.root.contains(root, path));
    for (const path of own) if (!staged && (!named.has(path) || isInFolder(path))) this.followed.add(path);
    const around = this.hasContext ? crateFiles([...own, ...(staged ?? [])], roots, manifests, problems) : [];
    const context = this.hasContext ? [...around, ...extra, ...this.excluded] : [];
    names.add([...this.selected, ...context]);
    for (const path of context) this.wanted.add(path);
    await this.register(context);

    const whole = new Set(packagesFound(selection.foundManifests, roots, manifests, this.problems));
    const touched = [...[...this.files.values()].map(({ cargo }) => cargo), ...roots.map(manifests.packageOf)];
    for (const cargo of new Set([...whole, ...touched]))
      if (cargo) await this.addTargets(cargo, whole.has(cargo), isInFolder);
  }

  private async addTargets(
    cargo: CargoPackage,
    isWhole: boolean,
    isInFolder: (path: string) => boolean,
  ): Promise<void> {
    const { selection, names } = this;
    const roots: string[] = [];
    this.rootsByPackage.set(cargo, roots);
    const asker = { path: cargo.manifestPath, config: await selection.configOf(cargo.directory), cargo };
    const absent = isWhole || this.extra ? absentDependencies(cargo, selection.manifests) : [];
    if (!selection.isExcluded(asker.path, asker.config)) this.problems.push(...absent);
    for (const target of crateRoots(cargo, selection.manifests)) {
      const path = names.of(target.path);
      const isSelected = isWhole || isInFolder(path);
      if (!selection.fileSystem.exists(path)) {
        const isExcluded = [path, asker.path].some((each) => selection.isExcluded(each, asker.config));
        if (isSelected && !isExcluded) this.problems.push(missingTarget(cargo, target, selection.manifests));
        continue;
      }
      roots.push(target.path);
      await this.register([path], asker);
      if (isSelected) this.choose(path);
      if (isSelected && !this.excluded.has(path)) this.followed.add(path);
      if (this.hasContext) this.wanted.add(path);
    }
  }

  /** A file outside any package or configuration gets those of the file that asks for it. */
  private async register(paths: readonly string[], asker?: SourceEntry): Promise<void> {
    const fresh = paths.filter((path) => !this.files.has(path));
    for (const { path, config, cargo } of await configured(fresh, this.selection)) {
      const inherits = asker && config.path === undefined;
      this.files.set(path, { path, config: inherits ? asker.config : config, cargo: cargo ?? asker?.cargo });
    }
  }

  private choose(path: string): void {
    const file = this.files.get(path);
    if (!file || this.selected.has(path)) return;
    this.selected.add(path);
    if (this.selection.isExcluded(path, file.config)) this.excluded.add(path);
  }

  private followModules(): ModuleGraph {
    const { files, readings } = this;
    const search = {
      files: this.selection.fileSystem,
      nameOf: this.names.of,
      requestsOf: (path: string) => readings.get(path)?.scanned?.requests,
      packageFolderOf: (path: string) => files.get(path)?.cargo?.directory,
      mayBeModule: (path: string) => this.hasUnreadRoots(path),
    };
    return new ModuleGraph(search, [...this.rootsByPackage.values()].flat(), readings.keys());
  }

  private hasUnreadRoots(path: string): boolean {
    const cargo = this.files.get(path)?.cargo;
    const roots = (cargo && this.rootsByPackage.get(cargo)) ?? [];
    return roots.some((root) => !this.readings.get(this.names.of(root))?.scanned);
  }

  private async select(graph: ModuleGraph): Promise<void> {
    const { staged, fileSystem } = this.selection;
    for (const [from, links] of graph.links) {
      const paths = links.map(({ to }) => to);
      await this.register(paths, this.files.get(from));
      for (const path of paths) {
        if (this.hasContext) this.wanted.add(path);
        // No earlier commit has shown the hook a file that git ignores, or one that nothing compiled then.
        const isUnseen = (): boolean => !isRustFile(path) || fileSystem.diskPath(path) !== undefined;
        if (staged && (staged.has(path) || (this.selected.has(from) && isUnseen()))) this.choose(path);
      }
    }
    // A set's iterator also visits what is added on the way.
    for (const from of this.followed) {
      for (const { to } of graph.links.get(from) ?? []) {
        this.choose(to);
        this.followed.add(to);
      }
    }
  }

  private filesAt(paths: Iterable<string>): SourceEntry[] {
    return [...paths].sort(compareText).flatMap((path) => this.files.get(path) ?? []);
  }

  private async readFiles(paths: readonly string[], isTarget: boolean): Promise<void> {
    const { files, problems } = await this.read(this.filesAt(paths), isTarget);
    for (const path of paths) this.readings.set(path, { isTarget, scanned: undefined, problems: [] });
    for (const problem of problems) this.readings.get(problem.path)?.problems.push(problem);
    for (const scanned of files) {
      const reading = this.readings.get(scanned.path);
      if (reading) reading.scanned = scanned;
    }
  }

  private finish(graph: ModuleGraph): Crates<Value> {
    const { selection, readings, excluded, names } = this;
    const all = this.filesAt(readings.keys());
    const isTarget = (path: string): boolean => readings.get(path)?.isTarget ?? false;
    const targets = all.filter(({ path }) => isTarget(path));
    for (const path of this.files.keys()) if (!isRustFile(path)) selection.outputs.protect(path, "a source file");
    const roots = new Set([...this.rootsByPackage.values()].flat().map(names.of));
    const unread = new UnreadCode(graph, {
      nameOf: names.of,
      roleOf: (path) => {
        if (!isTarget(path)) return this.extra ? "context" : "none";
        return selection.staged || this.followed.has(path) ? "crate" : "file";
      },
      isExcluded: (path, from) => {
        const config = this.files.get(from)?.config;
        return config !== undefined && selection.isExcluded(path, config);
      },
      isOutsideTargets: (path) => !roots.has(path) && !!this.files.get(path)?.cargo && !this.hasUnreadRoots(path),
    });
    const problems = [...this.problems, ...unread.problems, ...unmatchedGlobs(selection, this.filesAt(this.selected))];
    return {
      targets,
      context: all.filter(({ path }) => !isTarget(path)),
      excluded: excluded.size,
      scanned: {
        files: all.flatMap(({ path }) => readings.get(path)?.scanned ?? []),
        problems: all.flatMap(({ path }) => readings.get(path)?.problems ?? []),
      },
      nameOf: names.of,
      links: graph.links,
      unread,
      projects: groupedByProject(selection, targets),
      lackOfSources: targets.length === 0 ? this.lackOfSources(problems) : undefined,
      problems,
    };
  }

  private lackOfSources(problems: readonly Problem[]): Problem | undefined {
    const { options, roots } = this.selection;
    // A hook that is handed only excluded files, or a commit with no Rust in it, has nothing to check.
    const mayBeEmpty = options.staged ?? (options.forceExclude && roots.length === 0);
    if (mayBeEmpty || hasErrors([...this.selection.problems, ...problems])) return undefined;
    const message = this.excluded.size === 0 ? "no .rs file found" : "every .rs file here is excluded";
    return { path: roots[0] ?? ".", severity: "error", message };
  }
}

/** With `-r`, each folder directly inside the searched one is a project. Other files belong to the searched folder. */
function groupedByProject(
  { options, roots: [top = "."], fileSystem: { root } }: Selection,
  files: readonly SourceEntry[],
): Map<string, string[]> | undefined {
  if (options.repositories === undefined) return undefined;
  const projects = new Map<string, string[]>();
  for (const { path } of files) {
    const [name = ""] = root.within(top, path).split("/");
    const isLoose = directoryOf(path) === top || !root.contains(top, path);
    append(projects, isLoose ? top : root.child(top, name), path);
  }
  return projects;
}

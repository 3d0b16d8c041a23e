/** Which files `guard` compares with which. */
import { existsSync } from "node:fs";
import { matchesGlobs } from "../../analysis/globs.js";
import { UsageError, compareText, type Problem } from "../../analysis/problem.js";
import { onDisk, type Slot, type Text } from "../../scan/versions.js";
import { decode } from "../../workspace/decode.js";
import { discover } from "../../workspace/discover.js";
import { childPath, directoryOf, displayPath, isWithin, pathWithin } from "../../workspace/paths.js";
import { readRevision } from "../../workspace/revision.js";
import { isFolder } from "../../workspace/walk.js";
import { contextFiles } from "./codebase.js";
import type { SourceArgs } from "./options.js";
import { configured, openProject, type Project } from "./project.js";

export interface GuardPlan {
  readonly slots: readonly Slot[];
  readonly problems: readonly Problem[];
}

export async function planPaths(args: SourceArgs, words: readonly string[]): Promise<GuardPlan> {
  const [oldRoot, newRoot, ...rest] = words.map(displayPath);
  if (oldRoot === undefined || newRoot === undefined || rest.length > 0)
    throw new UsageError("guard takes OLD and NEW, or --base REV");
  if (args.codebase ?? args.dir ?? args.file ?? args.module ?? args.repositories)
    throw new UsageError("-c, -d, -f, -m and -r go with --base; OLD and NEW already say what to compare");
  for (const path of [oldRoot, newRoot]) if (!existsSync(path)) throw new UsageError("no such file or folder", path);
  const areFolders = isFolder(newRoot);
  if (isFolder(oldRoot) !== areFolders) throw new UsageError("OLD and NEW must be two files or two folders");
  const project = await openProject(args, [newRoot]);
  const old = discover({ paths: [oldRoot] });
  // One folder may be a copy kept inside the other.
  const isCopy = (inner: string, outer: string, path: string): boolean =>
    inner !== outer && isWithin(outer, inner) && isWithin(inner, path);
  const mounted = (path: string): string => (areFolders ? childPath(newRoot, pathWithin(oldRoot, path)) : newRoot);
  const oldFiles = old.files.filter((path) => !isCopy(newRoot, oldRoot, path));
  const before = new Map(oldFiles.map((path) => [mounted(path), onDisk(path)]));
  const isOld = (path: string): boolean =>
    areFolders ? isCopy(oldRoot, newRoot, path) : path === oldRoot && path !== newRoot;
  const isExcluded = (path: string): boolean =>
    isOld(path) || [path, pathWithin(newRoot, path)].some((each) => matchesGlobs(each, args.exclude ?? []));
  const notContext = (path: string): boolean =>
    oldRoot !== newRoot && isWithin(oldRoot, path) && !isWithin(newRoot, path);
  const plan = await planSlots(project, before, isExcluded, (path) => isOld(path) || notContext(path));
  return { ...plan, problems: [...plan.problems, ...old.problems] };
}

export async function planRevision(args: SourceArgs, paths: readonly string[], revision: string): Promise<GuardPlan> {
  const project = await openProject(args, paths);
  const named = new Set([...paths, ...(args.dir ?? []), ...(args.file ?? [])].map(displayPath));
  const limits = [...named, ...project.roots];
  const found = new Set(project.files.map(({ path }) => path));
  const blobs = readRevision(revision, (path) => found.has(path) || limits.some((limit) => isWithin(limit, path)));
  const before = new Map<string, Text>();
  for (const [path, bytes] of blobs) {
    const read = (): string => {
      if (!bytes) throw new Error("it is a link to something outside the revision");
      return decode(bytes).text;
    };
    before.set(path, { label: existsSync(path) ? `${revision}:${path}` : path, read });
  }
  const plan = await planSlots(
    project,
    before,
    (path) => matchesGlobs(path, args.exclude ?? []),
    () => false,
  );
  // A path that only the revision has was deleted, which is a change and no mistake.
  const wasDeleted = ({ path }: Problem): boolean =>
    named.has(path) && !existsSync(path) && [...before.keys()].some((old) => isWithin(path, old));
  return { ...plan, problems: plan.problems.filter((problem) => !wasDeleted(problem)) };
}

/** The edit may have changed the configuration or a `.gitignore`, so neither can hide a file that the old version has. */
async function planSlots(
  project: Project,
  before: ReadonlyMap<string, Text>,
  isExcluded: (path: string) => boolean,
  isForeign: (path: string) => boolean,
): Promise<GuardPlan> {
  const found = new Set([...project.files, ...project.excluded].map(({ path }) => path));
  const compared = new Set([...found, ...before.keys()].filter((path) => !isExcluded(path)));
  const others = (await contextFiles(project)).map(({ path }) => path).filter((path) => !isForeign(path));
  const files = await configured([...new Set([...compared, ...others])].sort(compareText), project.configs);
  const slots = files.map(({ path, config }) => ({
    path,
    dialect: config.dialect,
    cargo: project.manifests.packageOf(directoryOf(path)),
    before: compared.has(path) ? before.get(path) : undefined,
    after: found.has(path) || existsSync(path) ? onDisk(path) : undefined,
    isContext: !compared.has(path),
  }));
  const problems = project.problems.filter(({ message }) => compared.size === 0 || !message.includes(".rs file"));
  return { slots, problems };
}

/** Asks git about one repository, without touching its working tree. */
import { spawnSync } from "node:child_process";
import { dirname } from "node:path";
import { UsageError, causeOf, errorCode } from "../../common/problem.js";
import type { FileSystem } from "../files/file-system.js";

/** A hook inherits these for its own repository, and they would misdirect git in any other. */
const HOOK_VARIABLES = ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_PREFIX"];
/** A downloaded repository's configuration could name any program as its file monitor. */
const SAFE_SETTINGS = ["-c", "core.fsmonitor=false"];

export const LINK_MODE = "120000";
export const SUBMODULE_MODE = "160000";

export interface GitEntry {
  /** From the top of the repository. */
  readonly name: string;
  readonly mode: string;
  /** A blob's id, or a submodule's commit. */
  readonly id: string;
}

export interface IndexEntry extends GitEntry {
  /** Set where a sparse checkout leaves the file out of the working tree. */
  readonly skipsWorkTree: boolean;
  readonly isUnmerged: boolean;
}

export class Repository {
  private index: IndexEntry[] | undefined = undefined;

  private constructor(
    private readonly disk: FileSystem,
    /** The real path of the working tree's top folder. */
    readonly top: string,
    readonly gitFolder: string,
  ) {}

  /** The repository whose working tree starts at this folder. */
  static at(disk: FileSystem, folder: string): Repository | undefined {
    const { GIT_DIR, GIT_WORK_TREE } = process.env;
    if (GIT_DIR && GIT_WORK_TREE && disk.realPath(GIT_WORK_TREE) === disk.realPath(folder))
      return new Repository(disk, disk.realPath(folder), disk.realPath(GIT_DIR));
    const marker = disk.root.child(folder, ".git");
    const kind = disk.kindOf(marker);
    if (kind === undefined) return undefined;
    // In a submodule or a linked worktree, `.git` is a file that names the folder.
    const named = kind === "file" ? pointerIn(disk, marker, "gitdir: ") : undefined;
    return new Repository(disk, disk.realPath(folder), disk.realPath(named ?? marker));
  }

  /** The innermost repository that holds the path. */
  static around(disk: FileSystem, path: string): Repository | undefined {
    for (const folder of disk.root.ancestors(disk.realPath(path))) {
      const repository = Repository.at(disk, folder);
      if (repository) return repository;
    }
    return undefined;
  }

  /** The folder that all worktrees of the repository share. */
  get commonFolder(): string {
    return pointerIn(this.disk, `${this.gitFolder}/commondir`) ?? this.gitFolder;
  }

  pathOf(name: string): string {
    return this.top === "." ? name : this.disk.root.relative(name, this.top);
  }

  /** Throws `UsageError` unless git ends with one of `statuses`. */
  run(args: readonly string[], { input = "", statuses = [0] } = {}): Buffer {
    const options = { cwd: this.disk.root.absolute(this.top), env: this.environment(), input, maxBuffer: Infinity };
    const { error, status, stdout, stderr } = spawnSync("git", [...SAFE_SETTINGS, ...args], options);
    if (errorCode(error) === "ENOENT") throw new UsageError("this needs git, which is not on the PATH");
    if (status !== null && statuses.includes(status)) return stdout;
    const [said = ""] = error ? [causeOf(error)] : stderr.toString().trim().split("\n", 1);
    throw new UsageError(`git ${args[0] ?? ""} failed: ${said.replace(/^(?:fatal|error): /, "")}`);
  }

  /** The records that a command prints with `-z`. */
  records(args: readonly string[], statuses = [0]): string[] {
    return this.run(args, { statuses })
      .toString()
      .split("\0")
      .filter((record) => record !== "");
  }

  private environment(): NodeJS.ProcessEnv {
    const { disk, gitFolder } = this;
    const { root } = disk;
    const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !HOOK_VARIABLES.includes(name)));
    if (!disk.exists(root.child(this.top, ".git")))
      Object.assign(env, { GIT_DIR: root.absolute(gitFolder), GIT_WORK_TREE: root.absolute(this.top) });
    // During `git commit -a`, the commit's content is in a temporary index.
    const { GIT_INDEX_FILE } = process.env;
    const index = GIT_INDEX_FILE ? root.relative(GIT_INDEX_FILE, this.top) : undefined;
    if (index !== undefined && disk.exists(index)) {
      const home = disk.realPath(dirname(index));
      const isOwn = disk.exists(`${home}/HEAD`) ? home === gitFolder : Repository.around(disk, ".")?.top === this.top;
      if (isOwn) env.GIT_INDEX_FILE = root.absolute(index);
    }
    return env;
  }

  indexEntries(): readonly IndexEntry[] {
    return (this.index ??= this.records(["ls-files", "--stage", "-t", "-z"]).flatMap((record) => {
      const [, tag, mode = "", id = "", stage, name] = /^(\S) (\d+) (\w+) (\d)\t(.*)$/s.exec(record) ?? [];
      return name === undefined ? [] : { name, mode, id, skipsWorkTree: tag === "S", isUnmerged: stage !== "0" };
    }));
  }

  /** Throws `UsageError` where git does not know the revision. */
  entriesAt(revision: string): GitEntry[] {
    return this.records(["ls-tree", "-r", "-z", this.treeOf(revision)]).flatMap((record) => {
      const [, mode = "", id = "", name] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(record) ?? [];
      return name === undefined ? [] : { name, mode, id };
    });
  }

  private treeOf(revision: string): string {
    const resolve = (name: string): string =>
      name === "" || name.startsWith("-")
        ? ""
        : this.run(["rev-parse", "--verify", "--quiet", name], { statuses: [0, 1] })
            .toString()
            .trim();
    // In two steps, since a revision such as `:/text` would swallow the suffix.
    const object = resolve(revision);
    const tree = object && resolve(`${object}^{tree}`);
    if (tree === "")
      throw new UsageError(`git knows no revision \`${revision}\`; a shallow clone may need to fetch it`);
    return tree;
  }

  /** The contents of blobs by id. A blob that git lacks is left out. */
  readBlobs(ids: readonly string[]): Map<string, Buffer> {
    const output = this.run(["cat-file", "--batch"], { input: ids.map((id) => `${id}\n`).join("") });
    const blobs = new Map<string, Buffer>();
    let at = 0;
    for (const id of ids) {
      const start = output.indexOf("\n", at) + 1;
      const size = Number(output.toString("latin1", at, start).split(" ")[2]);
      if (Number.isInteger(size)) blobs.set(id, output.subarray(start, start + size));
      at = Number.isInteger(size) ? start + size + 1 : start;
    }
    return blobs;
  }

  /** The paths that a commit made now would add or change. */
  stagedPaths(): string[] {
    const flags = ["--cached", "--name-only", "-z", "--no-renames", "--ignore-submodules=none", "--diff-filter=ACMT"];
    return this.records(["diff", ...flags]).map((name) => this.pathOf(name));
  }
}

/** The path that a one-line file of git's holds, which may be relative to that file. */
function pointerIn(disk: FileSystem, file: string, prefix = ""): string | undefined {
  try {
    const { text } = disk.read(file);
    return text.startsWith(prefix)
      ? disk.root.relative(text.slice(prefix.length).trim(), disk.realPath(dirname(file)))
      : undefined;
  } catch {
    return undefined;
  }
}

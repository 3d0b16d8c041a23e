/** Which paths git ignores: by `.gitignore` files, `info/exclude` and `core.excludesFile`, unless they are tracked. */
import ignore, { type Ignore } from "ignore";
import { homedir } from "node:os";
import { join } from "node:path";
import { UsageError, causeOf, type Problem } from "../../common/problem.js";
import type { FileSystem, FolderEntry } from "../files/file-system.js";
import { Repository } from "./repository.js";

interface PatternFile {
  readonly directory: string;
  readonly patterns: Ignore;
}

/** What git says about one working tree. Where git cannot be asked, the defaults hold and nothing is tracked. */
class WorkTree {
  private tracked: ReadonlySet<string> | undefined = undefined;
  private readonly settings: ReadonlyMap<string, string>;

  constructor(readonly repository: Repository) {
    const query = ["config", "-z", "--get-regexp", "^core\\.(excludesfile|ignorecase)$"];
    const records = orNothing(() => repository.records(query, [0, 1]));
    this.settings = new Map(records.map((record) => record.split("\n", 2) as [string, string]));
  }

  get ignoresCase(): boolean {
    return this.settings.get("core.ignorecase") === "true";
  }

  /** In order of precedence. They apply from the top of the working tree. */
  get excludeFiles(): string[] {
    const usual = join(process.env.XDG_CONFIG_HOME || join(homedir(), ".config"), "git/ignore");
    const personal = this.settings.get("core.excludesfile")?.replace(/^~(?=\/)/, homedir) ?? usual;
    return [`${this.repository.commonFolder}/info/exclude`, this.repository.pathOf(personal)];
  }

  /** Whether git tracks this name, or anything in a folder of this name. */
  tracks(name: string): boolean {
    if (!this.tracked) {
      const names = new Set(orNothing(() => this.repository.indexEntries()).map((entry) => entry.name));
      // A set's iterator also visits the folders that are added on the way.
      for (const each of names) if (each.includes("/")) names.add(each.slice(0, each.lastIndexOf("/")));
      this.tracked = names;
    }
    return this.tracked.has(name);
  }
}

function orNothing<Entry>(ask: () => readonly Entry[]): readonly Entry[] {
  try {
    return ask();
  } catch (error) {
    if (error instanceof UsageError) return [];
    throw error;
  }
}

/** The ignore rules in force in one folder. Its paths are real ones. */
export class Ignores {
  private constructor(
    private readonly files: FileSystem,
    private readonly problems: Problem[],
    private readonly workTree: WorkTree | undefined,
    /** Innermost first. */
    private readonly patternFiles: readonly PatternFile[],
    /** Below an ignored folder, no pattern can bring a path back. */
    private readonly isInIgnoredFolder = false,
  ) {}

  /** The rules from above a folder: up to the top of its repository, or outside one up to the root. */
  static above(files: FileSystem, folder: string, problems: Problem[]): Ignores {
    const repository = Repository.around(files, folder);
    const outer = [...files.root.ancestors(folder)].slice(1);
    const inReach = outer.slice(0, outer.indexOf(repository?.top ?? ".") + 1).reverse();
    let rules = Ignores.ofRepository(files, repository, problems);
    for (const directory of inReach) rules = rules.withFile(files.root.child(directory, ".gitignore"), directory);
    // A folder that was asked for by name is read even if it is ignored.
    const kept = rules.patternFiles.filter((file) => !rules.verdictOf(file, folder, true));
    return new Ignores(files, problems, rules.workTree, kept);
  }

  private static ofRepository(files: FileSystem, repository: Repository | undefined, problems: Problem[]): Ignores {
    if (!repository) return new Ignores(files, problems, undefined, []);
    const workTree = new WorkTree(repository);
    const empty = new Ignores(files, problems, workTree, []);
    return workTree.excludeFiles.reduceRight((rules, path) => rules.withFile(path, repository.top), empty);
  }

  /** The rules inside a folder that has these entries. A nested repository starts afresh. */
  enter(folder: string, entries: readonly FolderEntry[]): Ignores {
    const { files, problems } = this;
    const has = (name: string): boolean => entries.some((entry) => entry.name === name);
    const isNested = has(".git") && folder !== this.workTree?.repository.top;
    const rules = isNested ? Ignores.ofRepository(files, Repository.at(files, folder), problems) : this;
    return has(".gitignore") ? rules.withFile(files.root.child(folder, ".gitignore"), folder) : rules;
  }

  /** The rules that go on to an entry of the folder; none if git ignores the entry. */
  admit(path: string, isFolder: boolean): Ignores | undefined {
    const { files, workTree, patternFiles } = this;
    // The innermost file that says anything about the path decides.
    const verdicts = patternFiles.map((file) => this.verdictOf(file, path, isFolder));
    if (this.isInIgnoredFolder || verdicts.find((verdict) => verdict !== undefined)) {
      const isTracked = workTree?.tracks(files.root.within(workTree.repository.top, path));
      return isTracked ? new Ignores(files, this.problems, workTree, [], true) : undefined;
    }
    if (!isFolder || !verdicts.includes(true)) return this;
    const adjusted = patternFiles.map((file, index) => (verdicts[index] ? this.sparing(file, path) : file));
    return new Ignores(files, this.problems, workTree, adjusted);
  }

  /** The patterns with an exception for one folder, whose contents they would otherwise all match. */
  private sparing({ directory, patterns }: PatternFile, folder: string): PatternFile {
    const literal = this.files.root.within(directory, folder).replace(/[\\*?[\]]/g, "\\$&");
    return { directory, patterns: this.noPatterns().add(patterns).add(`!/${literal}/`) };
  }

  private noPatterns(): Ignore {
    return ignore({ ignorecase: this.workTree?.ignoresCase ?? false, allowRelativePaths: true });
  }

  private verdictOf({ directory, patterns }: PatternFile, path: string, isFolder: boolean): boolean | undefined {
    if (directory === path) return undefined;
    const { ignored, unignored } = patterns.test(this.files.root.within(directory, path) + (isFolder ? "/" : ""));
    return ignored || unignored ? ignored : undefined;
  }

  private withFile(path: string, directory: string): Ignores {
    const { files, problems, workTree } = this;
    if (files.kindOf(path) !== "file") return this;
    try {
      const file = { directory, patterns: this.noPatterns().add(files.read(path).text) };
      return new Ignores(files, problems, workTree, [file, ...this.patternFiles], this.isInIgnoredFolder);
    } catch (error) {
      problems.push({ path, severity: "warning", message: `not honoured: ${causeOf(error)}` });
      return this;
    }
  }
}

/** Where a project's MIR is kept: `target/proofsweep-mir/PACKAGE/TARGET.mir`, with cargo's output in `.build`. */
import { existsSync, lstatSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Target } from "../../features/compile/targets.js";
import { compareText } from "../../common/problem.js";
import type { FileSystem } from "../files/file-system.js";

/** Marks the folder as ours to delete, and keeps it out of git. */
const MARKER = { name: ".gitignore", text: "*\n" };

export interface MirFile {
  readonly path: string;
  /** Equal for the files of one crate. */
  readonly crate: string;
  /** False for MIR that `mirify` did not make, in which rustc shortens paths. */
  readonly hasFullPaths: boolean;
}

function namesIn(disk: FileSystem, directory: string): string[] {
  return disk.isFolder(directory)
    ? disk
        .list(directory)
        .map(({ name }) => name)
        .sort(compareText)
    : [];
}

function mirIn(disk: FileSystem, directory: string): string[] {
  return namesIn(disk, directory)
    .filter((name) => name.endsWith(".mir"))
    .map((name) => disk.root.relative(name, directory));
}

/** Loose MIR is named `CRATE-HASH.mir`, and a dependency that many projects built counts once. */
export function looseMirFile(path: string): MirFile {
  return { path, crate: basename(path).replace(/(?:-[0-9a-f]{16})?\.mir$/, ""), hasFullPaths: false };
}

export function looseMirIn(disk: FileSystem, directory: string): MirFile[] {
  return mirIn(disk, directory).map(looseMirFile);
}

export class MirStore {
  private readonly directory: string;
  readonly buildDirectory: string;

  constructor(
    private readonly disk: FileSystem,
    private readonly project: string,
  ) {
    this.directory = disk.root.absolute(join(project, "target", "proofsweep-mir"));
    this.buildDirectory = join(this.directory, ".build");
  }

  /** Throws where the folder is someone else's, since a project that was downloaded may hold anything. */
  open(): void {
    const existing = lstatSync(this.directory, { throwIfNoEntry: false });
    const marker = join(this.directory, MARKER.name);
    if (existing?.isDirectory() && existsSync(marker)) return;
    if (existing)
      throw new Error(`${this.disk.root.relative(this.directory)} was not made by proofsweep, so it was left alone`);
    mkdirSync(this.directory, { recursive: true });
    writeFileSync(marker, MARKER.text);
  }

  pathOf(packageName: string, { kind, name }: Target, withTests: boolean): string {
    const file = `${kind}-${encodeURIComponent(name)}${withTests ? ".test" : ""}.mir`;
    return join(this.directory, encodeURIComponent(packageName), file);
  }

  clear(): void {
    this.open();
    rmSync(this.directory, { recursive: true });
  }

  removeBuildOutput(): void {
    this.open();
    rmSync(this.buildDirectory, { recursive: true, force: true });
  }

  /** Ours, or failing that what `cargo` with `--emit=mir` left in its usual place. */
  files(): MirFile[] {
    const packages = namesIn(this.disk, this.directory).filter((name) => !name.startsWith("."));
    const own = packages.flatMap((name) =>
      mirIn(this.disk, join(this.directory, name)).map((path) => ({
        path,
        crate: `${this.project}:${name}`,
        hasFullPaths: true,
      })),
    );
    return own.length > 0 ? own : looseMirIn(this.disk, join(this.project, "target", "debug", "deps"));
  }
}

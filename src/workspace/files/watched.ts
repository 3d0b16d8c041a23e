/** A disk for a process that lasts. It remembers what exists, and watches every folder that it was asked about. */
import { watch, type FSWatcher } from "node:fs";
import { basename, dirname, join } from "node:path";
import { errorCode } from "../../common/problem.js";
import type { Decoded } from "../decode.js";
import { isRustFile } from "../walk.js";
import type { Disk } from "./disk.js";
import { FileSystem, type FileKind, type FolderEntry } from "./file-system.js";

export interface WatchListener {
  /** The path is absolute. Without one, anything may have changed. */
  readonly onChange: (path: string | undefined) => void;
  readonly onFailure: (folder: string, error: unknown) => void;
}

interface Watch {
  watcher: FSWatcher | undefined;
  /** The entries that were asked about. */
  readonly names: Set<string>;
  isListed: boolean;
}

/** A walk looks for these in a folder's list, and asks about them only once they are there. */
const LISTED_NAMES = new Set(["Cargo.toml", ".gitignore"]);

export class WatchedDisk extends FileSystem {
  private readonly kinds = new Map<string, FileKind | undefined>();
  private readonly lists = new Map<string, FolderEntry[]>();
  private readonly realPaths = new Map<string, string>();
  /** By absolute path. */
  private readonly watches = new Map<string, Watch>();

  constructor(
    private readonly disk: Disk,
    private readonly listener: WatchListener,
  ) {
    super(disk.root);
  }

  kindOf(path: string): FileKind | undefined {
    if (!this.kinds.has(path)) {
      this.realPath(path);
      this.kinds.set(path, this.disk.kindOf(path));
    }
    return this.kinds.get(path);
  }

  list(folder: string): FolderEntry[] {
    let entries = this.lists.get(folder);
    if (!entries) {
      this.watchFolder(this.root.absolute(this.realPath(folder))).isListed = true;
      this.lists.set(folder, (entries = this.disk.list(folder)));
    }
    return entries;
  }

  read(path: string): Decoded {
    this.realPath(path);
    return this.disk.read(path);
  }

  /** Also starts to watch the path, and the target of a link. */
  realPath(path: string): string {
    let real = this.realPaths.get(path);
    if (real === undefined) {
      this.realPaths.set(path, (real = this.disk.realPath(path)));
      for (const each of new Set([path, real])) this.watchEntry(this.root.absolute(each));
    }
    return real;
  }

  diskPath(path: string): string {
    this.realPath(path);
    return this.disk.diskPath(path);
  }

  /** Drops what is remembered. A folder at the changed path may be a new one, so its watches start afresh. */
  forget(changed?: string): void {
    this.kinds.clear();
    this.lists.clear();
    this.realPaths.clear();
    if (changed !== undefined && !this.watches.has(changed)) return;
    for (const [folder, { watcher }] of this.watches) {
      if (changed !== undefined && !this.root.contains(changed, folder)) continue;
      watcher?.close();
      this.watches.delete(folder);
    }
  }

  private watchEntry(path: string): void {
    const folder = dirname(path);
    if (folder !== path) this.watchFolder(folder).names.add(basename(path));
  }

  private watchFolder(folder: string): Watch {
    const known = this.watches.get(folder);
    if (known) return known;
    const state: Watch = { watcher: undefined, names: new Set(), isListed: false };
    this.watches.set(folder, state);
    // Only the folder above sees this one appear, go or be renamed.
    this.watchEntry(folder);
    const fail = (error: unknown): void => {
      if (!["ENOENT", "ENOTDIR", "EACCES", "EPERM"].includes(errorCode(error) ?? ""))
        this.listener.onFailure(folder, error);
    };
    try {
      state.watcher = watch(folder, { persistent: false }, (event, name) => {
        if (name === null) this.listener.onChange(undefined);
        else if (this.matters(state, join(folder, name), event)) this.listener.onChange(join(folder, name));
      }).on("error", fail);
    } catch (error) {
      fail(error);
    }
    return state;
  }

  /** Editors and compilers write many files that no question reads. */
  private matters({ names, isListed }: Watch, path: string, event: "rename" | "change"): boolean {
    const name = basename(path);
    // Some systems report each write inside a folder as a change of that folder.
    if (event === "change") return names.has(name) && !this.disk.isFolder(path);
    return names.has(name) || (isListed && (isRustFile(name) || LISTED_NAMES.has(name) || this.disk.isFolder(path)));
  }
}

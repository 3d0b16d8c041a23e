import { lstatSync, readdirSync, realpathSync, statSync, type Dirent, type Stats } from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { errorCode } from "../../common/problem.js";
import { readText, type Decoded } from "../decode.js";
import { Root } from "../paths.js";
import { FileSystem, type FileKind, type FolderEntry } from "./file-system.js";

function kindOf(entry: Dirent | Stats): FileKind {
  if (entry.isFile()) return "file";
  return entry.isDirectory() ? "folder" : "other";
}

/** Links are resolved as far as the path exists. */
function resolveLinks(absolute: string): string {
  try {
    return realpathSync.native(absolute);
  } catch {
    const parent = dirname(absolute);
    return parent === absolute ? absolute : join(resolveLinks(parent), basename(absolute));
  }
}

export class Disk extends FileSystem {
  /** `folder` is absolute. */
  constructor(folder: string) {
    super(new Root(resolveLinks(folder)));
  }

  /** Not normalised, since the system resolves a `..` only after the link before it. */
  diskPath(path: string): string {
    return isAbsolute(path) ? path : this.root.folder + sep + path;
  }

  kindOf(path: string): FileKind | undefined {
    const absolute = this.diskPath(path);
    try {
      const stats = statSync(absolute, { throwIfNoEntry: false });
      if (stats) return kindOf(stats);
      return lstatSync(absolute, { throwIfNoEntry: false }) && "other";
    } catch (error) {
      return errorCode(error) === "ELOOP" || errorCode(error) === "EACCES" ? "other" : undefined;
    }
  }

  list(folder: string): FolderEntry[] {
    return readdirSync(this.diskPath(folder), { withFileTypes: true }).map((entry) => ({
      name: entry.name,
      kind: entry.isSymbolicLink() ? "link" : kindOf(entry),
    }));
  }

  read(path: string): Decoded {
    return readText(this.diskPath(path));
  }

  realPath(path: string): string {
    return this.root.relative(resolveLinks(this.diskPath(path)));
  }
}

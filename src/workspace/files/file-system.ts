/** The one way to ask what exists and what it holds: on disk, in a git revision, in git's index or in memory. */
import { basename, dirname } from "node:path";
import type { Decoded } from "../decode.js";
import { leadsOut, type Root } from "../paths.js";

export type FileKind = "file" | "folder" | "other";

export interface FolderEntry {
  readonly name: string;
  /** Of the entry itself: a link is not followed. */
  readonly kind: FileKind | "link";
}

/** Paths are absolute, or relative to the root. A `..` after a link leaves the link's target, as it does on disk. */
export abstract class FileSystem {
  constructor(readonly root: Root) {}

  /** Follows links. A link that leads nowhere is `other`, so that reading it reports the cause. */
  abstract kindOf(path: string): FileKind | undefined;

  /** Throws where the folder cannot be listed. */
  abstract list(folder: string): FolderEntry[];

  /** Throws, with the cause as its message, where the path is no readable text. */
  abstract read(path: string): Decoded;

  /** The standard form of the path once all links in it are resolved. The path need not exist. */
  abstract realPath(path: string): string;

  /** The absolute path at which another thread can read the same text from disk, if there is one. */
  abstract diskPath(path: string): string | undefined;

  /** Whether git tracks all that is listed here, so that no ignore pattern applies. */
  readonly isTracked: boolean = false;

  /** Announces files that will be read, for a store that fetches many faster than one at a time. */
  prefetch?(paths: readonly string[]): void;

  exists(path: string): boolean {
    return this.kindOf(path) !== undefined;
  }

  isFolder(path: string): boolean {
    return this.kindOf(path) === "folder";
  }

  /** The standard form of a path that a user wrote. A link is resolved if it leads to a folder under the root. */
  place(written: string): string {
    const { root } = this;
    const path = root.relative(written);
    const real = this.isFolder(written)
      ? this.realPath(written)
      : root.relative(basename(written), this.realPath(dirname(written)));
    return leadsOut(real) && this.realPath(path) === this.realPath(written) ? path : real;
  }
}

/** An error with a system code, which `causeOf` puts into words. */
export function systemError(code: "ENOENT" | "EISDIR" | "ENOTDIR" | "ELOOP"): Error {
  return Object.assign(new Error(code), { code });
}

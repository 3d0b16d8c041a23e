/** A revision or the index as a file system. Outside its repositories, the disk shows through. */
import { dirname, isAbsolute, join, parse } from "node:path";
import { UsageError } from "../../common/problem.js";
import { decode, type Decoded } from "../decode.js";
import { LINK_MODE, Repository, SUBMODULE_MODE, type GitEntry } from "../git/repository.js";
import { FileSystem, systemError, type FileKind, type FolderEntry } from "./file-system.js";

interface Blob {
  readonly kind: "file" | "link";
  id: string;
  readonly repository: Repository;
}

interface Folder {
  readonly kind: "folder";
  readonly children: Map<string, Blob | Folder>;
  /** The commit of a submodule that has not been listed yet. */
  submodule?: string | undefined;
}

/** Where a path leads: an absolute real path, and what the snapshot has there. */
interface Target {
  readonly real: string;
  readonly node: Blob | Folder | "disk" | undefined;
}

const MAX_LINKS = 40;

export class GitSnapshot extends FileSystem {
  override readonly isTracked = true;
  /** The top folders of the repositories, by absolute path. */
  private readonly mounts = new Map<string, Folder>();
  private readonly folders = new Map<string, Target>();
  private readonly targets = new Map<string, Target>();
  private readonly realPaths = new Map<string, string>();

  constructor(
    private readonly disk: FileSystem,
    contents: ReadonlyMap<Repository, readonly GitEntry[]>,
    /** Whether a path that the snapshot lacks is read from the disk instead. */
    private readonly showsThrough?: (path: string) => boolean,
    /** Contents by id, which snapshots of one repository may share. */
    private readonly blobs = new Map<string, Buffer>(),
  ) {
    super(disk.root);
    for (const [repository, entries] of contents) {
      const top: Folder = { kind: "folder", children: new Map() };
      addEntries(top, repository, entries);
      this.mounts.set(disk.root.absolute(repository.top), top);
    }
  }

  kindOf(path: string): FileKind | undefined {
    const { real, node } = this.find(path);
    if (node === "disk") return this.disk.kindOf(real);
    if (node) return node.kind === "link" ? "other" : node.kind;
    return this.isLink(path) ? "other" : undefined;
  }

  list(folder: string): FolderEntry[] {
    const { real, node } = this.find(folder);
    if (node === "disk") return this.disk.list(real);
    if (node?.kind !== "folder") throw systemError(node ? "ENOTDIR" : "ENOENT");
    return Array.from(this.childrenOf(node, real), ([name, { kind }]) => ({ name, kind }));
  }

  read(path: string): Decoded {
    const { real, node } = this.find(path);
    if (node === "disk") return this.disk.read(real);
    if (node?.kind === "file") return decode(this.bytesOf(node));
    throw systemError(node ? (node.kind === "link" ? "ELOOP" : "EISDIR") : "ENOENT");
  }

  realPath(path: string): string {
    const real = this.realPaths.get(path) ?? this.root.relative(this.find(path).real);
    this.realPaths.set(path, real);
    return real;
  }

  diskPath(path: string): string | undefined {
    const { real, node } = this.find(path);
    return node === "disk" ? real : undefined;
  }

  override prefetch(paths: readonly string[]): void {
    const wanted = new Map<Repository, Set<string>>();
    for (const path of paths) {
      const { node } = this.find(path);
      if (node === "disk" || node?.kind !== "file" || this.blobs.has(node.id)) continue;
      wanted.set(node.repository, (wanted.get(node.repository) ?? new Set<string>()).add(node.id));
    }
    for (const [repository, ids] of wanted)
      for (const [id, bytes] of repository.readBlobs([...ids])) this.blobs.set(id, bytes);
  }

  /** Gives a plain file other contents. All that is known of where paths lead still holds. */
  replace(path: string, id: string): void {
    const { node } = this.find(path);
    if (node !== "disk" && node?.kind === "file") node.id = id;
  }

  private bytesOf({ id, repository }: Blob): Buffer {
    const bytes = this.blobs.get(id) ?? repository.readBlobs([id]).get(id);
    if (!bytes) throw new Error(`git does not have the object ${id}`);
    this.blobs.set(id, bytes);
    return bytes;
  }

  private isLink(path: string): boolean {
    const { dir, base } = parse(path);
    const { real, node } = this.findFolder(dir);
    return node !== "disk" && node?.kind === "folder" && this.childrenOf(node, real).get(base)?.kind === "link";
  }

  private find(path: string): Target {
    let target = this.targets.get(path);
    if (!target) {
      const { dir, base } = parse(path);
      this.targets.set(path, (target = this.step(this.findFolder(dir), base, 0)));
    }
    return target;
  }

  private findFolder(path: string): Target {
    let target = this.folders.get(path);
    if (!target) {
      target = this.follow(undefined, isAbsolute(path) ? path : `${this.root.folder}/${path}`, 0);
      this.folders.set(path, target);
    }
    return target;
  }

  private follow(from: Target | undefined, path: string, links: number): Target {
    const { root } = parse(path);
    let target: Target = from && root === "" ? from : { real: root, node: this.mounts.get(root) ?? "disk" };
    for (const name of path.slice(root.length).split(/[\\/]/)) target = this.step(target, name, links);
    return target;
  }

  private step(folder: Target, name: string, links: number): Target {
    if (name === "" || name === ".") return folder;
    if (name === "..") return this.findFolder(dirname(folder.real));
    const real = join(folder.real, name);
    const mounted = this.mounts.get(real);
    if (mounted) return { real, node: mounted };
    const { node: parent } = folder;
    const node =
      parent !== "disk" && parent?.kind === "folder" ? this.childrenOf(parent, folder.real).get(name) : undefined;
    if (
      parent === "disk" ||
      (!node && this.showsThrough && this.disk.exists(real) && this.showsThrough(this.root.relative(real)))
    ) {
      const linked = this.root.absolute(this.disk.realPath(real));
      return linked === real ? { real, node: "disk" } : this.findFolder(linked);
    }
    if (node?.kind !== "link" || links >= MAX_LINKS) return { real, node };
    return this.follow(folder, this.bytesOf(node).toString(), links + 1);
  }

  /** A submodule that was never fetched is empty, as it is on disk. */
  private childrenOf(folder: Folder, real: string): Folder["children"] {
    const commit = folder.submodule;
    const repository = commit === undefined ? undefined : Repository.at(this.disk, this.root.relative(real));
    if (commit !== undefined && repository) {
      try {
        addEntries(folder, repository, repository.entriesAt(commit));
      } catch (error) {
        throw error instanceof UsageError ? new UsageError(error.message, repository.top) : error;
      }
    }
    folder.submodule = undefined;
    return folder.children;
  }
}

function addEntries(top: Folder, repository: Repository, entries: readonly GitEntry[]): void {
  for (const { name, mode, id } of entries) {
    const names = name.split("/");
    const last = names.pop() ?? "";
    let { children } = top;
    for (const part of names) {
      const known = children.get(part);
      const folder: Folder = known?.kind === "folder" ? known : { kind: "folder", children: new Map() };
      children.set(part, folder);
      ({ children } = folder);
    }
    children.set(
      last,
      mode === SUBMODULE_MODE
        ? { kind: "folder", children: new Map(), submodule: id }
        : { kind: mode === LINK_MODE ? "link" : "file", id, repository },
    );
  }
}

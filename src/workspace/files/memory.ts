import type { Decoded } from "../decode.js";
import { directoryOf, type Root } from "../paths.js";
import { FileSystem, systemError, type FileKind, type FolderEntry } from "./file-system.js";

/** Texts held in memory. Over another file system, they replace or add to its files. */
export class Memory extends FileSystem {
  /** By real path. */
  private readonly texts = new Map<string, string>();
  private readonly folders = new Map<string, Map<string, FolderEntry>>();
  private readonly below: FileSystem | undefined;

  constructor(base: Root | FileSystem, texts: Iterable<readonly [path: string, text: string]> = []) {
    super(base instanceof FileSystem ? base.root : base);
    this.below = base instanceof FileSystem ? base : undefined;
    for (const [path, text] of texts) this.set(path, text);
  }

  set(path: string, text: string): void {
    const real = this.realPath(path);
    this.texts.set(real, text);
    let [child, kind]: [string, FileKind] = [real, "file"];
    for (const folder of this.root.ancestors(directoryOf(real))) {
      const name = this.root.within(folder, child);
      const entries = this.folders.get(folder) ?? new Map<string, FolderEntry>();
      this.folders.set(folder, entries.set(name, { name, kind }));
      [child, kind] = [folder, "folder"];
    }
  }

  kindOf(path: string): FileKind | undefined {
    const real = this.realPath(path);
    if (this.texts.has(real)) return "file";
    return this.folders.has(real) ? "folder" : this.below?.kindOf(path);
  }

  list(folder: string): FolderEntry[] {
    const own = this.folders.get(this.realPath(folder));
    if (!own && !this.below) throw systemError("ENOENT");
    const others = !own || this.below?.isFolder(folder) ? (this.below?.list(folder) ?? []) : [];
    return [...others.filter(({ name }) => !own?.has(name)), ...(own?.values() ?? [])];
  }

  read(path: string): Decoded {
    const text = this.texts.get(this.realPath(path));
    const hasBom = text?.startsWith("\uFEFF") ?? false;
    if (text !== undefined) return { text: hasBom ? text.slice(1) : text, encoding: "UTF-8", hasBom };
    if (this.below) return this.below.read(path);
    throw systemError(this.isFolder(path) ? "EISDIR" : "ENOENT");
  }

  realPath(path: string): string {
    return this.below?.realPath(path) ?? this.root.relative(path);
  }

  diskPath(path: string): string | undefined {
    return this.texts.has(this.realPath(path)) ? undefined : this.below?.diskPath(path);
  }
}

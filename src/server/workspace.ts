/** The editor's folders and open files. Every folder's project sees every unsaved text, since crates depend on each other. */
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { homeOf } from "../project/selection/home.js";
import { Disk } from "../workspace/files/disk.js";
import type { WatchListener } from "../workspace/files/watched.js";
import { leadsOut, relativePath } from "../workspace/paths.js";
import { Folder } from "./folder.js";

export interface OpenFile {
  readonly document: TextDocument;
  readonly folder: Folder;
  /** Relative to the folder. */
  readonly path: string;
}

export interface WorkspaceListener {
  /** Answers may have changed. `edited` is the URI of the document whose own text did. */
  readonly onChange: (edited?: string) => void;
  readonly warn: (message: string) => void;
}

/** The absolute path of a `file:` URI. Other documents, such as one that was never saved, have none. */
export function locationOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

export class Workspace {
  /** Counts changes, so that work can tell that it was superseded. */
  revision = 0;
  /** The client's workspace folders, by location. */
  private readonly named = new Set<string>();
  /** By location. Each is made when a file in it is first opened. */
  private readonly folders = new Map<string, Folder>();
  /** By URI. */
  private readonly files = new Map<string, OpenFile & { readonly location: string }>();
  private hasWarned = false;

  constructor(private readonly listener: WorkspaceListener) {}

  get openFiles(): OpenFile[] {
    return [...this.files.values()];
  }

  fileAt(uri: string): OpenFile | undefined {
    return this.files.get(uri);
  }

  /** The client's own spelling, if it has the file open. */
  uriOf(folder: Folder, path: string): string {
    const open = this.openFiles.find((file) => file.folder === folder && file.path === path);
    return open?.document.uri ?? folder.uriOf(path);
  }

  changeFolders(added: readonly string[], removed: readonly string[] = []): void {
    for (const uri of removed) this.named.delete(locationOf(uri) ?? "");
    for (const location of added.flatMap((uri) => locationOf(uri) ?? [])) this.named.add(location);
    for (const { document, location } of this.files.values()) this.place(document, location);
    this.dropIdleFolders();
    this.changed();
  }

  /** Opens a document, or takes its new text. */
  update(document: TextDocument): void {
    const location = locationOf(document.uri);
    if (location === undefined) return;
    const text = sourceOf(document);
    if (this.files.get(document.uri)?.document !== document) this.place(document, location);
    for (const { project } of this.folders.values()) project.setText(location, text);
    this.changed(document.uri);
  }

  close(uri: string): void {
    const location = this.files.get(uri)?.location;
    if (location === undefined) return;
    this.files.delete(uri);
    this.dropIdleFolders();
    for (const { project } of this.folders.values()) project.setText(location, undefined);
    this.refresh(location);
  }

  /** Takes note of a change on disk: at an absolute path, or else anywhere. */
  refresh(location?: string): void {
    // The editor's text stands in for an open file's, so a save changes no answer.
    if ([...this.files.values()].some((file) => file.location === location)) return;
    for (const folder of this.folders.values()) folder.refresh(location);
    this.changed();
  }

  private changed(edited?: string): void {
    this.revision++;
    this.listener.onChange(edited);
  }

  private place(document: TextDocument, location: string): void {
    const around = [...this.named].filter((folder) => !leadsOut(relativePath(folder, location)));
    const root = rootFor(location, around.sort((a, b) => b.length - a.length)[0]);
    const folder = this.folders.get(root) ?? this.addFolder(root);
    this.files.set(document.uri, { document, location, folder, path: folder.disk.place(location) });
  }

  private addFolder(root: string): Folder {
    const folder = new Folder(root, this.watcher);
    this.folders.set(root, folder);
    for (const { location, document } of this.files.values()) folder.project.setText(location, sourceOf(document));
    return folder;
  }

  private dropIdleFolders(): void {
    const used = new Set(this.openFiles.map(({ folder }) => folder));
    for (const [root, folder] of this.folders) {
      // A workspace folder keeps what it has read, for the next file that is opened in it.
      if (used.has(folder) || this.named.has(root)) continue;
      folder.close();
      this.folders.delete(root);
    }
  }

  private readonly watcher: WatchListener = {
    onChange: (location) => {
      this.refresh(location);
    },
    onFailure: (folder, error) => {
      if (this.hasWarned) return;
      this.hasWarned = true;
      // The system reports its limit on watches as a full disk, so its own message is the better one.
      const cause = error instanceof Error ? error.message : String(error);
      this.listener.warn(`${folder} cannot be watched, so changes outside the editor may be missed: ${cause}`);
    },
  };
}

/** The workspace folder, unless the file's crate starts above it. Without one: the crate's folder, or the file's own. */
function rootFor(location: string, workspaceFolder: string | undefined): string {
  const folder = workspaceFolder ?? dirname(location);
  const disk = new Disk(folder);
  const { path } = homeOf(disk, disk.place(location));
  return path === ".." || path.endsWith("/..") ? disk.root.absolute(path) : folder;
}

/** A byte-order mark becomes a space, which keeps the document's offsets. */
function sourceOf(document: TextDocument): string {
  return document.getText().replace(/^\uFEFF/, " ");
}

/** Follows `mod` and `include!` from crate roots, as the compiler does, through the files that have been read so far. */
import { posix } from "node:path";
import { append } from "../../common/append.js";
import { includedPath, type FileRequest, type ModuleRequest } from "../../semantic/names/file-requests.js";
import {
  inlineFolders,
  moduleChoices,
  withModulesBelow,
  withModulesBeside,
  type Folders,
  type ModuleFile,
} from "../../semantic/names/module-files.js";
import type { FileSystem } from "../files/file-system.js";

/** A request, and how surely the compiler meets it. */
export interface Link {
  readonly from: string;
  readonly request: FileRequest;
  /** Whether a `cfg` stands anywhere between the crate's root and the request. */
  readonly isConditional: boolean;
  /** The file that the search started from. */
  readonly origin: string;
}

export interface FoundLink extends Link {
  readonly to: string;
}

export interface BrokenLink extends Link {
  /** Where the file was looked for. Empty for an `include!` of a path that only a build can tell. */
  readonly candidates: readonly ModuleFile[];
}

export interface ModuleSearch {
  readonly files: FileSystem;
  readonly nameOf: (path: string) => string;
  /** Undefined for a file that has not been read. */
  readonly requestsOf: (path: string) => readonly FileRequest[] | undefined;
  readonly packageFolderOf: (path: string) => string | undefined;
  /** Whether a file that nothing leads to may still be a module of a crate whose root was not read. */
  readonly mayBeModule: (path: string) => boolean;
}

interface Visit extends ModuleFile {
  readonly name: string;
  readonly origin: string;
  readonly isConditional: boolean;
}

interface Resolved {
  readonly found: readonly ModuleFile[];
  /** For each choice that has no file, where it was looked for. */
  readonly missing: readonly (readonly ModuleFile[])[];
  /** Whether `cfg_attr` chooses among paths. */
  readonly hasChoices: boolean;
}

/** Bounds the folders of nested inline modules that each have several `cfg_attr` paths. */
const MAX_CHOICES = 256;
const FOLDER_OWNERS = new Set(["lib.rs", "main.rs", "mod.rs"]);

export class ModuleGraph {
  /** By the file that holds the request. */
  readonly links = new Map<string, FoundLink[]>();
  readonly broken: BrokenLink[] = [];
  private readonly visited = new Set<string>();
  private readonly reached = new Set<string>();

  /** `others` are further files, each of which is taken for a root unless something leads to it. */
  constructor(
    private readonly search: ModuleSearch,
    roots: readonly string[],
    others: Iterable<string>,
  ) {
    for (const root of roots) this.visitFrom(withModulesBeside(root));
    const loose = [...others]
      .filter((path) => !this.reached.has(path) && search.requestsOf(path)?.length)
      .map((path) => this.guessFolders(path));
    const declared = new Set(loose.flatMap((file) => this.filesDeclaredBy(file)));
    // The second group is reached only if its files declare one another.
    for (const file of [...loose.filter(({ path }) => !declared.has(path)), ...loose]) {
      if (!this.reached.has(file.path)) this.visitFrom(file);
    }
  }

  /** Whether the modules of a file that nothing leads to lie beside it, as a root's do, or in a folder of its name. */
  private guessFolders(path: string): ModuleFile {
    const [beside, below] = [withModulesBeside(path), withModulesBelow(path)];
    if (FOLDER_OWNERS.has(posix.basename(path))) return beside;
    const lead = this.filesDeclaredBy(below).length - this.filesDeclaredBy(beside).length;
    return lead > 0 || (lead === 0 && this.search.mayBeModule(path)) ? below : beside;
  }

  private filesDeclaredBy({ path, folders }: ModuleFile): string[] {
    const requests = this.search.requestsOf(path) ?? [];
    return requests
      .flatMap((request) => this.resolve(path, request, folders).found)
      .map((file) => this.search.nameOf(file.path))
      .filter((name) => name !== path);
  }

  private visitFrom(start: ModuleFile): void {
    const { nameOf, requestsOf } = this.search;
    const origin = nameOf(start.path);
    const queue: Visit[] = [{ ...start, name: origin, origin, isConditional: false }];
    // An array's iterator also visits what is added on the way.
    for (const visit of queue) {
      this.reached.add(visit.name);
      const requests = requestsOf(visit.name) ?? [];
      if (requests.length === 0 || !this.isFirstVisit(visit)) continue;
      for (const request of requests) {
        const { found, missing, hasChoices } = this.resolve(visit.name, request, visit.folders);
        const isConditional = visit.isConditional || hasChoices || request.necessity !== "required";
        const link = { from: visit.name, request, isConditional, origin };
        for (const candidates of missing) this.broken.push({ ...link, candidates });
        for (const file of found) {
          const name = nameOf(file.path);
          append(this.links, visit.name, { ...link, to: name });
          queue.push({ ...file, name, origin, isConditional });
        }
      }
    }
  }

  /** Folders are compared after resolving links, since a link can make a path grow without end. */
  private isFirstVisit({ name, folders, isConditional }: Visit): boolean {
    const { files } = this.search;
    const key = [name, files.realPath(folders.children), files.realPath(folders.pathAttributes), isConditional].join(
      "\0",
    );
    return !this.visited.has(key) && Boolean(this.visited.add(key));
  }

  private resolve(from: string, request: FileRequest, folders: Folders): Resolved {
    if (request.kind === "mod") return this.resolveModule(request, folders);
    const path = includedPath(request, folders.pathAttributes, this.search.packageFolderOf(from));
    const candidates = path === undefined ? [] : [withModulesBeside(path)];
    const found = this.existing(candidates);
    return { found, missing: found.length === 0 ? [candidates] : [], hasChoices: false };
  }

  private resolveModule(request: ModuleRequest, top: Folders): Resolved {
    const homes = request.inline.reduce(
      (outer, module) => outer.flatMap((folders) => inlineFolders(module, folders)).slice(0, MAX_CHOICES),
      [top],
    );
    const choices = homes.flatMap((folders) => moduleChoices(request, folders));
    const outcomes = choices.map((choice) => ({ ...choice, found: this.existing(choice.files) }));
    // Where `cfg_attr` covers every case, there is no file in the usual place.
    const missing = outcomes.filter(
      ({ found, isUsual }) => found.length === 0 && (!isUsual || homes.length === choices.length),
    );
    return {
      found: outcomes.flatMap(({ found }) => found),
      missing: missing.map(({ files }) => files),
      hasChoices: choices.length > 1,
    };
  }

  private existing(candidates: readonly ModuleFile[]): ModuleFile[] {
    return candidates.filter(({ path }) => (this.search.files.kindOf(path) ?? "folder") !== "folder");
  }
}

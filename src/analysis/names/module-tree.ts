/** Which file is which module of which crate. */
import { posix } from "node:path";
import type { CargoPackage, TargetKind } from "../cargo-package.js";
import type { Codebase, CodebaseFile } from "../codebase.js";
import { definitionsOf, type Definition, type Definitions } from "./definitions.js";
import { targetsOf } from "./targets.js";

export class Crate {
  readonly root: Module;
  /** For a detached file, the crate in whose folder it lies, which its `crate::` paths most likely mean. */
  host: Crate | undefined = undefined;

  constructor(
    readonly name: string,
    /** `detached` is a file that no cargo target and no `mod` reaches. It may be a crate of its own, or dead. */
    readonly kind: TargetKind | "detached",
    file: CodebaseFile,
  ) {
    this.root = new Module(this, name, undefined, undefined, file);
  }

  get cargo(): CargoPackage | undefined {
    return this.root.file?.cargo;
  }
}

/** A file that two crates or two `#[path]`s include is a module in each place. */
export class Module {
  /** By their `mod` items. One item gives several where `cfg_attr` chooses among paths. */
  readonly children = new Map<Definition, Module[]>();
  items: readonly Definition[] = [];
  private joinedPath: string | undefined = undefined;

  constructor(
    readonly crate: Crate,
    readonly name: string,
    readonly parent: Module | undefined,
    /** Its `mod` item; none for a crate's root. */
    readonly declaration: Definition | undefined,
    /** The file that holds its items; none where that file is missing or was not read. */
    readonly file: CodebaseFile | undefined,
  ) {}

  /** From the crate's name down. */
  get path(): string[] {
    return [...(this.parent?.path ?? []), this.name];
  }

  get fullName(): string {
    return (this.joinedPath ??= this.path.join("::"));
  }

  isWithin(other: Module): boolean {
    return this === other || (this.parent?.isWithin(other) ?? false);
  }
}

/** Where `mod x;` looks for its file. */
interface Folders {
  readonly children: string;
  readonly pathAttributes: string;
}

/** Bounds the tree where `#[path]`s include the same files again and again. */
const MAX_MOUNTS_PER_CRATE = 16;
const MAX_MODULE_DEPTH = 600;
/** The files that start a crate where there is no manifest. */
const ROOT_FILES = new Set(["lib.rs", "main.rs", "vstd.rs"]);

export class ModuleTree {
  readonly crates: Crate[] = [];
  private readonly byFile = new Map<CodebaseFile, Module[]>();
  private readonly definitions: Definitions;

  constructor(private readonly codebase: Codebase) {
    this.definitions = codebase.shared(definitionsOf);
    this.addCargoTargets();
    for (const file of codebase.files) {
      const name = posix.basename(file.path);
      if (file.cargo || this.byFile.has(file) || !ROOT_FILES.has(name)) continue;
      const folder = posix
        .dirname(file.path)
        .split("/")
        .findLast((part) => !["src", ".", ".."].includes(part));
      this.addCrate(
        name === "vstd.rs" ? "vstd" : (folder?.replaceAll("-", "_") ?? "crate"),
        name === "main.rs" ? "bin" : "lib",
        file,
        posix.dirname(file.path),
      );
    }
    this.addDetachedFiles();
  }

  /** The modules whose items are this file's top-level items. There is at least one, and a library's comes first. */
  modulesOf(file: CodebaseFile): readonly Module[] {
    return this.byFile.get(file) ?? [];
  }

  /** Whether no cargo target, `lib.rs` or `main.rs` leads to the file. */
  isDetached(file: CodebaseFile): boolean {
    return this.modulesOf(file).every(({ crate }) => crate.kind === "detached");
  }

  private addCargoTargets(): void {
    const paths = new Map<CargoPackage, string[]>(this.codebase.packages.map((cargo) => [cargo, []]));
    for (const { cargo, path } of this.codebase.files) if (cargo) paths.get(cargo)?.push(path);
    const targets = [...paths].flatMap(([cargo, files]) => targetsOf(cargo, files));
    for (const { kind, name, path } of targets.sort((a, b) => Number(b.kind === "lib") - Number(a.kind === "lib"))) {
      const file = this.codebase.file(path);
      if (file) this.addCrate(name.replaceAll("-", "_"), kind, file, posix.dirname(path));
    }
  }

  private addDetachedFiles(): void {
    const hosts = new Map(this.crates.toReversed().map((crate) => [posix.dirname(crate.root.file?.path ?? ""), crate]));
    const loose = this.codebase.files.filter((file) => !this.byFile.has(file));
    const declared = new Set(loose.flatMap((file) => this.declaredFiles(file, this.childFolderOfDetached(file))));
    // The second group is reached only if its files declare one another.
    for (const file of [...loose.filter((each) => !declared.has(each)), ...declared]) {
      if (this.byFile.has(file)) continue;
      const folder = posix.dirname(file.path);
      const name = posix.basename(file.path.endsWith("/mod.rs") ? folder : file.path, ".rs").replaceAll("-", "_");
      const crate = this.addCrate(name, "detached", file, this.childFolderOfDetached(file));
      for (let above = folder; !crate.host; above = posix.dirname(above)) {
        const host = hosts.get(above);
        if (host?.kind === "lib" || host?.kind === "bin") crate.host = host;
        if (above === posix.dirname(above)) break;
      }
    }
  }

  /** A detached `a.rs` is a root, with modules beside it, unless they are in `a/`. */
  private childFolderOfDetached(file: CodebaseFile): string {
    const own = file.path.slice(0, -".rs".length);
    return this.declaredFiles(file, own).length > 0 && this.declaredFiles(file, posix.dirname(file.path)).length === 0
      ? own
      : posix.dirname(file.path);
  }

  private declaredFiles(file: CodebaseFile, children: string): CodebaseFile[] {
    const visit = (items: readonly Definition[], folders: Folders): CodebaseFile[] =>
      moduleItems(items).flatMap((item) =>
        item.symbol.hasBody
          ? visit(item.children, inlineFolders(item, folders))
          : this.locate(item, folders).flatMap((found) => found.file ?? []),
      );
    return visit(this.definitions.rootsOf(file), { children, pathAttributes: posix.dirname(file.path) }).filter(
      (other) => other !== file,
    );
  }

  private addCrate(name: string, kind: Crate["kind"], file: CodebaseFile, children: string): Crate {
    const crate = new Crate(name, kind, file);
    this.crates.push(crate);
    this.mount(crate.root, file, children, 0);
    return crate;
  }

  private mount(module: Module, file: CodebaseFile, children: string, depth: number): void {
    const modules = this.byFile.get(file) ?? [];
    modules.push(module);
    this.byFile.set(file, modules);
    this.fill(module, this.definitions.rootsOf(file), { children, pathAttributes: posix.dirname(file.path) }, depth);
  }

  private fill(module: Module, items: readonly Definition[], folders: Folders, depth: number): void {
    module.items = items;
    for (const item of moduleItems(items)) {
      const child = (file: CodebaseFile | undefined): Module =>
        new Module(module.crate, item.symbol.name, module, item, file);
      if (item.symbol.hasBody) {
        const inline = child(item.file);
        module.children.set(item, [inline]);
        this.fill(inline, item.children, inlineFolders(item, folders), depth + 1);
        continue;
      }
      const mounted = this.locate(item, folders).map(({ file, children }) => {
        if (!file || depth > MAX_MODULE_DEPTH || !this.mayMount(file, module)) return child(undefined);
        const loaded = child(file);
        this.mount(loaded, file, children, depth + 1);
        return loaded;
      });
      module.children.set(item, mounted);
    }
  }

  private mayMount(file: CodebaseFile, parent: Module): boolean {
    const mounts = this.modulesOf(file);
    if (mounts.at(-MAX_MOUNTS_PER_CRATE)?.crate === parent.crate) return false;
    return !mounts.slice(-MAX_MOUNTS_PER_CRATE).some((mount) => parent.isWithin(mount));
  }

  private locate({ symbol }: Definition, folders: Folders): { file: CodebaseFile | undefined; children: string }[] {
    const found = (symbol.modulePaths ?? [""]).map((written) => {
      if (written !== "") {
        const path = posix.join(folders.pathAttributes, written.replaceAll("\\", "/"));
        return { file: this.codebase.file(path), children: posix.dirname(path), written };
      }
      const children = posix.join(folders.children, symbol.name);
      return {
        file: this.codebase.file(`${children}.rs`) ?? this.codebase.file(`${children}/mod.rs`),
        children,
        written,
      };
    });
    // Where `cfg_attr` covers every case, there is no file in the usual place.
    return found.filter(({ file, written }) => file ?? (written !== "" || found.length === 1));
  }
}

/** The `mod` items that belong to a module with these items, those inside its function bodies included. */
function moduleItems(items: readonly Definition[], found: Definition[] = []): Definition[] {
  for (const item of items) {
    if (item.symbol.kind === "mod") found.push(item);
    else if (item.children.length > 0) moduleItems(item.children, found);
  }
  return found;
}

function inlineFolders({ symbol }: Definition, folders: Folders): Folders {
  const written = symbol.modulePaths?.[0];
  const children = written ? posix.join(folders.pathAttributes, written) : posix.join(folders.children, symbol.name);
  return { children, pathAttributes: children };
}

/** Use through `codebase.shared(moduleTreeOf)`. */
export function moduleTreeOf(codebase: Codebase): ModuleTree {
  return new ModuleTree(codebase);
}

/** Which file is which module of which crate. */
import { posix } from "node:path";
import { append } from "../../common/append.js";
import type { CargoPackage, TargetKind } from "../cargo-package.js";
import { ofNamesOnly, type Codebase, type CodebaseFile } from "../codebase.js";
import { symbolsFact } from "../symbols/fact.js";
import { definitionsOf, scopeMembers, type Definition, type Definitions } from "./definitions.js";
import { includedPath, type IncludeRequest } from "./file-requests.js";
import { Libraries } from "./libraries.js";
import {
  inlineFolders,
  moduleChoices,
  withModulesBelow,
  withModulesBeside,
  type Folders,
  type ModuleFile,
} from "./module-files.js";
import { USUAL_ROOTS, targetsOf } from "./targets.js";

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
  /** Those of included files too. */
  items: readonly Definition[] = [];
  /** The `include!`s among its items. */
  readonly inclusions: Inclusion[] = [];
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

  /** Whether all of its own items were read. */
  get isComplete(): boolean {
    return (this.file?.complete ?? false) && this.inclusions.every(({ file }) => file?.complete);
  }

  isWithin(other: Module): boolean {
    return this === other || (this.parent?.isWithin(other) ?? false);
  }
}

/** An `include!`, and the file that it brings in if that was read. */
export interface Inclusion {
  readonly request: IncludeRequest;
  readonly host: CodebaseFile;
  readonly file: CodebaseFile | undefined;
}

interface LocatedFile extends ModuleFile {
  readonly file: CodebaseFile;
}

interface MountContext {
  readonly folders: Folders;
  /** Those of the file, by offset. */
  readonly inclusions: ReadonlyMap<number, Inclusion>;
  readonly depth: number;
}

/** Bounds the tree where `#[path]`s include the same files again and again. */
const MAX_MOUNTS_PER_CRATE = 16;
const MAX_MODULE_DEPTH = 600;
/** The files that start a crate where there is no manifest. */
const ROOT_FILES = new Set(["lib.rs", "main.rs", "vstd.rs"]);

export class ModuleTree {
  readonly crates: Crate[] = [];
  readonly libraries: Libraries;
  private readonly included = new Set<CodebaseFile>();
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
      );
    }
    this.addDetachedFiles();
    this.libraries = new Libraries(this.crates);
  }

  /** The modules whose items are this file's top-level items. There is at least one, and a library's comes first. */
  modulesOf(file: CodebaseFile): readonly Module[] {
    return this.byFile.get(file) ?? [];
  }

  /** Whether no cargo target, `lib.rs` or `main.rs` leads to the file. */
  isDetached(file: CodebaseFile): boolean {
    return this.modulesOf(file).every(({ crate }) => crate.kind === "detached");
  }

  /** Whether an `include!` pastes the file into another. */
  isIncluded(file: CodebaseFile): boolean {
    return this.included.has(file);
  }

  /** Each `include!` in a file, whether among items or in code. */
  inclusionsIn(host: CodebaseFile, folder = posix.dirname(host.path)): Inclusion[] {
    const requests = symbolsFact.name in host.facts ? this.codebase.fact(symbolsFact, host).includes : [];
    return requests.map((request) => {
      const path = includedPath(request, folder, host.cargo?.directory);
      return { request, host, file: path === undefined ? undefined : this.codebase.locate(path) };
    });
  }

  private addCargoTargets(): void {
    const paths = new Map<CargoPackage, string[]>(this.codebase.packages.map((cargo) => [cargo, []]));
    for (const { cargo, path } of this.codebase.files) if (cargo) paths.get(cargo)?.push(path);
    // From inside `src`, a root is listed as `lib.rs`, and not by its path from the package's folder.
    for (const [cargo, files] of paths) {
      const roots = USUAL_ROOTS.map(([, path]) => posix.join(cargo.directory, path));
      files.push(...roots.filter((path) => this.codebase.locate(path)));
    }
    const targets = [...paths].flatMap(([cargo, files]) => targetsOf(cargo, files));
    for (const { kind, name, path } of targets.sort((a, b) => Number(b.kind === "lib") - Number(a.kind === "lib"))) {
      const file = this.codebase.locate(path);
      if (file) this.addCrate(name.replaceAll("-", "_"), kind, file, withModulesBeside(path).folders);
    }
  }

  private addDetachedFiles(): void {
    const hosts = new Map(this.crates.toReversed().map((crate) => [posix.dirname(crate.root.file?.path ?? ""), crate]));
    const loose = this.codebase.files.filter((file) => !this.byFile.has(file));
    const declared = new Set(loose.flatMap((file) => this.declaredFiles(file, this.foldersOfDetached(file))));
    for (const { file } of loose.flatMap((host) => this.inclusionsIn(host))) if (file) declared.add(file);
    // The second group is reached only if its files declare one another.
    for (const file of [...loose.filter((each) => !declared.has(each)), ...declared]) {
      if (this.byFile.has(file)) continue;
      const folder = posix.dirname(file.path);
      const name = posix.basename(file.path.endsWith("/mod.rs") ? folder : file.path, ".rs").replaceAll("-", "_");
      const crate = this.addCrate(name, "detached", file, this.foldersOfDetached(file));
      for (let above = folder; !crate.host; above = posix.dirname(above)) {
        const host = hosts.get(above);
        if (host?.kind === "lib" || host?.kind === "bin") crate.host = host;
        if (above === posix.dirname(above)) break;
      }
    }
  }

  /** A detached `a.rs` is a root, with modules beside it, unless they are in `a/`. */
  private foldersOfDetached(file: CodebaseFile): Folders {
    const [below, beside] = [withModulesBelow(file.path).folders, withModulesBeside(file.path).folders];
    return this.declaredFiles(file, below).length > 0 && this.declaredFiles(file, beside).length === 0 ? below : beside;
  }

  private declaredFiles(file: CodebaseFile, top: Folders): CodebaseFile[] {
    const visit = (items: readonly Definition[], folders: Folders): CodebaseFile[] =>
      moduleItems(items).flatMap((item) =>
        item.symbol.hasBody
          ? inlineFolders(item.symbol, folders).flatMap((inner) => visit(item.children, inner))
          : this.locate(item, folders).flatMap((found) => found?.file ?? []),
      );
    return visit(this.definitions.rootsOf(file), top).filter((other) => other !== file);
  }

  private addCrate(
    name: string,
    kind: Crate["kind"],
    file: CodebaseFile,
    folders = withModulesBeside(file.path).folders,
  ): Crate {
    const crate = new Crate(name, kind, file);
    this.crates.push(crate);
    this.mount(crate.root, file, folders, 0);
    return crate;
  }

  private mount(module: Module, file: CodebaseFile, folders: Folders, depth: number): void {
    append(this.byFile, file, module);
    const inclusions = this.inclusionsIn(file, folders.pathAttributes);
    for (const inclusion of inclusions) if (inclusion.file) this.included.add(inclusion.file);
    const byStart = new Map(inclusions.map((inclusion) => [inclusion.request.start, inclusion]));
    this.fill(module, this.definitions.rootsOf(file), { folders, inclusions: byStart, depth });
  }

  private fill(module: Module, items: readonly Definition[], context: MountContext): void {
    const { folders, inclusions, depth } = context;
    module.items = module.items.length === 0 ? items : [...module.items, ...items];
    for (const item of moduleItems(items)) {
      const child = (file: CodebaseFile | undefined): Module =>
        new Module(module.crate, item.symbol.name, module, item, file);
      if (item.symbol.hasBody) {
        const inline = child(item.file);
        const choices = inlineFolders(item.symbol, folders);
        const inner = choices.find((each) => this.findsModules(item, each)) ?? choices[0] ?? folders;
        module.children.set(item, [inline]);
        this.fill(inline, item.children, { ...context, folders: inner, depth: depth + 1 });
        continue;
      }
      const mounted = this.locate(item, folders).map((found) => {
        if (!found || depth > MAX_MODULE_DEPTH || !this.mayMount(found.file, module)) return child(undefined);
        const loaded = child(found.file);
        this.mount(loaded, found.file, found.folders, depth + 1);
        return loaded;
      });
      module.children.set(item, mounted);
    }
    if (inclusions.size === 0) return;
    for (const { symbol } of scopeMembers(items)) {
      const inclusion = symbol.kind === "macro-call" ? inclusions.get(symbol.nameStart) : undefined;
      if (inclusion) this.paste(module, inclusion, depth);
    }
  }

  private findsModules({ children }: Definition, folders: Folders): boolean {
    return moduleItems(children).some((item) => !item.symbol.hasBody && this.locate(item, folders).some(Boolean));
  }

  private paste(module: Module, inclusion: Inclusion, depth: number): void {
    const { file } = inclusion;
    module.inclusions.push(inclusion);
    if (file && depth <= MAX_MODULE_DEPTH && !this.modulesOf(file).includes(module))
      this.mount(module, file, withModulesBeside(file.path).folders, depth + 1);
  }

  private mayMount(file: CodebaseFile, parent: Module): boolean {
    const mounts = this.modulesOf(file);
    if (mounts.at(-MAX_MOUNTS_PER_CRATE)?.crate === parent.crate) return false;
    return !mounts.slice(-MAX_MOUNTS_PER_CRATE).some((mount) => parent.isWithin(mount));
  }

  /** The file of each of the item's `#[path]`s, or of its usual place; `undefined` for one that was not read. */
  private locate({ symbol }: Definition, folders: Folders): (LocatedFile | undefined)[] {
    const choices = moduleChoices(symbol, folders);
    return choices.flatMap(({ isUsual, files }) => {
      for (const candidate of files) {
        const file = this.codebase.locate(candidate.path);
        if (file) return [{ ...candidate, file }];
      }
      // Where `cfg_attr` covers every case, there is no file in the usual place.
      return isUsual && choices.length > 1 ? [] : [undefined];
    });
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

/** Use through `codebase.shared(moduleTreeOf)`. */
export const moduleTreeOf = ofNamesOnly((codebase) => new ModuleTree(codebase));

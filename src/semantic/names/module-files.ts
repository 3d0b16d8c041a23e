/** Where rustc looks for the file of a `mod` or an `include!`. No path is normalised, since it may pass through a link. */
import { posix, win32 } from "node:path";

/** The folders from which a module's `mod` items are looked up. */
export interface Folders {
  /** For a `mod` without `#[path]`. */
  readonly children: string;
  readonly pathAttributes: string;
}

export interface ModuleName {
  readonly name: string;
  /** The values of its `#[path]`s. An empty one stands for the usual place, where all are conditional. */
  readonly modulePaths: readonly string[] | undefined;
}

export interface ModuleFile {
  readonly path: string;
  /** For the `mod` items in that file. */
  readonly folders: Folders;
}

/** One value of `#[path]`, or the usual place. rustc reads whichever of the files exists. */
export interface ModuleChoice {
  readonly isUsual: boolean;
  readonly files: readonly ModuleFile[];
}

export function joinPath(folder: string, written: string): string {
  const path = written.replaceAll("\\", "/");
  return folder === "." || win32.isAbsolute(path) ? path : `${folder}/${path}`;
}

/** A crate root, a `mod.rs`, an included file and a file named by `#[path]` have their modules beside them. */
export function withModulesBeside(path: string): ModuleFile {
  const folder = posix.dirname(path);
  return { path, folders: { children: folder, pathAttributes: folder } };
}

/** Any other `a.rs` has its modules in `a/`. */
export function withModulesBelow(path: string): ModuleFile {
  return { path, folders: { children: path.replace(/\.rs$/, ""), pathAttributes: posix.dirname(path) } };
}

export function moduleChoices({ name, modulePaths = [""] }: ModuleName, folders: Folders): ModuleChoice[] {
  const usual = joinPath(folders.children, name);
  return modulePaths.map((written) =>
    written === ""
      ? { isUsual: true, files: [withModulesBelow(`${usual}.rs`), withModulesBeside(`${usual}/mod.rs`)] }
      : { isUsual: false, files: [withModulesBeside(joinPath(folders.pathAttributes, written))] },
  );
}

/** The folders inside `mod name { … }`. There are several where `cfg_attr` chooses among paths. */
export function inlineFolders({ name, modulePaths = [""] }: ModuleName, folders: Folders): Folders[] {
  return modulePaths.map((written) => {
    const children = written ? joinPath(folders.pathAttributes, written) : joinPath(folders.children, name);
    return { children, pathAttributes: children };
  });
}

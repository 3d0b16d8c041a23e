/** Finds the files under `tests/` or `benches/` that cargo never compiles. */
import { posix } from "node:path";
import {
  append,
  matchesGlobs,
  resolverOf,
  stringsIn,
  type CargoPackage,
  type Codebase,
  type CodebaseFile,
  type CrateContext,
  type Fact,
} from "../../../src/rule-api.js";

const MAX_PATH_LENGTH = 200;
const SOURCE_PATH = /^[\w./*-]*[\w*]\.rs$|^(?:\.\/)?(?:tests|benches)\/[\w*][\w./*-]*$/;

/** Strings that name Rust files or their folders, as `include!`, trybuild and automod take them. */
export const sourcePathsFact: Fact<string[]> = {
  name: "source-paths",
  collect(file) {
    const paths = new Set<string>();
    let previous = "";
    for (const string of stringsIn(file)) {
      const value = string.length < MAX_PATH_LENGTH ? string : "";
      // As in `.join("tests").join("data")`.
      const path = previous === "tests" || previous === "benches" ? `${previous}/${value}` : value;
      if (SOURCE_PATH.test(path)) paths.add(path);
      previous = value;
    }
    return [...paths];
  },
};

export function unreachedFiles(
  { codebase, placeOf, isTarget }: CrateContext<unknown>,
  folder: "tests" | "benches",
): CodebaseFile[] {
  const { tree } = codebase.shared(resolverOf);
  const byPackage = new Map<CargoPackage, CodebaseFile[]>();
  for (const file of codebase.files) if (file.cargo) append(byPackage, file.cargo, file);
  return [...byPackage].flatMap(([cargo, files]) => {
    const inFolder = (file: CodebaseFile): boolean => placeOf(file.path).packagePath.startsWith(`${folder}/`);
    const candidates = files.filter((file) => inFolder(file) && tree.isDetached(file) && isTarget(file.path));
    const reached = files.filter((file) => !tree.isDetached(file));
    // What could not be read may hold the missing `mod`.
    if (candidates.length === 0 || reached.some((file) => !file.complete && inFolder(file))) return [];
    const globs = reached.flatMap((file) => namedPaths(codebase, cargo, file));
    const macroWords = new Set(reached.filter(inFolder).flatMap((file) => wordsOfModuleMacros(codebase, file)));
    const mayBeUsed = (file: CodebaseFile | undefined): boolean =>
      file !== undefined &&
      (matchesGlobs(placeOf(file.path).packagePath, globs) ||
        macroWords.has(posix.basename(file.path.replace(/(?:\/mod)?\.rs$/, ""))));
    return candidates.filter(
      (file) => !mayBeUsed(file) && !tree.modulesOf(file).some(({ crate }) => mayBeUsed(crate.root.file)),
    );
  });
}

/** As globs from the package's folder. A string may start from there, or from the file that holds it. */
function namedPaths(codebase: Codebase, cargo: CargoPackage, file: CodebaseFile): string[] {
  const folder = posix.relative(cargo.directory, posix.dirname(file.path));
  return codebase
    .fact(sourcePathsFact, file)
    .flatMap((path) => [posix.join(".", path), posix.join(folder, path)])
    .map((path) => `./${path}`);
}

/** The words of the file's macros and macro calls that declare modules. */
function wordsOfModuleMacros(codebase: Codebase, file: CodebaseFile): readonly string[] {
  const { definitions, macros } = codebase.shared(resolverOf);
  return definitions
    .in(file)
    .filter((definition) => definition.symbol.mentions && macros.mentions(definition, "mod"))
    .flatMap(({ symbol }) => symbol.mentions ?? []);
}

/** Which folders hold a project's sources, tests and benches. */
import { UsageError } from "../../common/problem.js";
import type { Section } from "../../report/counts/report.js";
import type { FileSystem } from "../../workspace/files/file-system.js";
import { directoryOf } from "../../workspace/paths.js";
import type { SourceOptions } from "../options.js";
import type { Selection } from "./selection.js";

const USUAL_FOLDERS = {
  src: ["src", "source"],
  tests: ["tests", "test", "e2e", "unit_tests", "conformance_tests", "rust_verify_test", "std_test"],
  benches: ["benches", "bench", "benchmark"],
};

type SectionName = keyof typeof USUAL_FOLDERS;

export interface SectionOptions extends SourceOptions {
  /** The names of each section's folders, in place of the usual ones. */
  readonly sectionFolders?: Partial<Record<SectionName, readonly string[] | undefined>> | undefined;
}

function namedFolders({ sectionFolders = {} }: SectionOptions): [SectionName, string[] | undefined][] {
  return (["src", "tests", "benches"] as const).map((section) => [
    section,
    sectionFolders[section]?.map((name) => name.replace(/^\.\/|\/+$/g, "")),
  ]);
}

function namesFolders(options: SectionOptions): boolean {
  return namedFolders(options).some(([, names]) => names !== undefined);
}

/** With `-c`, the folders that the lists name are read in place of `src`, `tests` and `benches`. */
export function withSectionFolders(disk: FileSystem, options: SectionOptions): SourceOptions {
  if (!options.codebase || !namesFolders(options)) return options;
  const wanted = namedFolders(options).flatMap(([section, names]) => names ?? [section]);
  const present = wanted.filter((folder) => disk.isFolder(folder));
  if (present.length === 0) throw new UsageError(`none of these folders is here: ${wanted.join(", ")}`);
  return { ...options, codebase: false, paths: [...(options.paths ?? []), ...present] };
}

/** Tells a file's section, where the options ask for sections. `root` is the folder of the file's project. */
export function sectionFinder(
  options: SectionOptions,
  { manifests, fileSystem }: Selection,
): ((path: string, root: string) => Section) | undefined {
  if (!options.codebase && !namesFolders(options)) return undefined;
  const lists = namedFolders(options);
  const folders = [
    ...lists.flatMap(([section, names = []]) => names.map((name) => ({ section, name }))),
    ...lists.flatMap(([section, names]) => (names ? [] : USUAL_FOLDERS[section]).map((name) => ({ section, name }))),
  ];
  const outermost = (path: string): Section | undefined =>
    folders
      .map(({ section, name }) => ({ section, at: `/${path}`.indexOf(`/${name}/`) }))
      .filter(({ at }) => at >= 0)
      .sort((a, b) => a.at - b.at)[0]?.section;
  return (path, root) => {
    const home = options.codebase ? root : (manifests.packageOf(directoryOf(path))?.directory ?? root);
    return outermost(fileSystem.root.within(home, path)) ?? outermost(fileSystem.root.within(root, path)) ?? "other";
  };
}

/** Which folders hold a project's sources, tests and benches. */
import type { InferredOptionTypes } from "yargs";
import { UsageError } from "../../common/problem.js";
import type { Section } from "../../report/counts/report.js";
import type { FileSystem } from "../../workspace/files/file-system.js";
import { directoryOf } from "../../workspace/paths.js";
import { commaList, type OptionTable } from "../../cli/commands/support/command.js";
import { REPEATABLE, type SourceArgs } from "../../cli/commands/support/options.js";
import type { Project } from "./selected-files.js";

const USUAL_FOLDERS = {
  src: ["src", "source"],
  tests: ["tests", "test", "e2e", "unit_tests", "conformance_tests", "rust_verify_test", "std_test"],
  benches: ["benches", "bench", "benchmark"],
};

const group = "Sections:";

export const SECTION_OPTIONS = {
  "src-dirs": { group, ...REPEATABLE, describe: "Names of source folders (comma list)" },
  "test-dirs": { group, alias: "t", ...REPEATABLE, describe: "Names of test folders (comma list)" },
  "bench-dirs": { group, alias: "b", ...REPEATABLE, describe: "Names of bench folders (comma list)" },
} as const satisfies OptionTable;

type SectionArgs = SourceArgs & Partial<InferredOptionTypes<typeof SECTION_OPTIONS>>;

function namedFolders(args: SectionArgs): [keyof typeof USUAL_FOLDERS, string[] | undefined][] {
  const names = (list: string[] | undefined): string[] | undefined =>
    commaList(list)?.map((name) => name.replace(/^\.\/|\/+$/g, ""));
  return [
    ["src", names(args["src-dirs"])],
    ["tests", names(args["test-dirs"])],
    ["benches", names(args["bench-dirs"])],
  ];
}

function namesFolders(args: SectionArgs): boolean {
  return namedFolders(args).some(([, names]) => names !== undefined);
}

/** With `-c`, the folders that the lists name are read in place of `src`, `tests` and `benches`. */
export function withSectionFolders(disk: FileSystem, args: SectionArgs): SourceArgs {
  if (!args.codebase || !namesFolders(args)) return args;
  const wanted = namedFolders(args).flatMap(([section, names]) => names ?? [section]);
  const present = wanted.filter((folder) => disk.isFolder(folder));
  if (present.length === 0) throw new UsageError(`none of these folders is here: ${wanted.join(", ")}`);
  return { ...args, codebase: false, dir: [...(args.dir ?? []), ...present] };
}

/** Tells a file's section, where the command line asks for sections. `root` is the folder of the file's project. */
export function sectionFinder(
  args: SectionArgs,
  { manifests, fileSystem }: Project,
): ((path: string, root: string) => Section) | undefined {
  if (!args.codebase && !namesFolders(args)) return undefined;
  const lists = namedFolders(args);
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
    const home = args.codebase ? root : (manifests.packageOf(directoryOf(path))?.directory ?? root);
    return outermost(fileSystem.root.within(home, path)) ?? outermost(fileSystem.root.within(root, path)) ?? "other";
  };
}

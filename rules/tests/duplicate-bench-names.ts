import { posix } from "node:path";
import { FILE_START, append, crateRule, targetsOf, type CargoPackage, type Range } from "../../src/rule-api.js";

const PACKAGE = '[package]\nname = "example"\nversion = "0.1.0"\nedition = "2021"\n';
const entry = (name: string, file: string): string => `\n[[bench]]\nname = "${name}"\npath = "benches/${file}.rs"\n`;

/** Multi-line strings, which may hold anything; table headers; and `name` keys. */
const MANIFEST_PARTS = /"""[^]*?"""|'''[^]*?'''|^[ \t]*(\[.*?\]+|["']?name["']?[ \t]*=[ \t]*(?:".*?"|'.*?'))/gm;

export default crateRule({
  id: "duplicate-bench-names",
  group: "tests",
  summary: "Two benchmarks of one package with the same name.",
  explanation: `Cargo refuses a manifest with two \`[[bench]]\` entries of one name, and a package with both \`benches/NAME.rs\` and \`benches/NAME/main.rs\`. Each use of a name after the first is reported.`,
  help: "give each benchmark its own name",
  example: {
    path: "Cargo.toml",
    files: { "src/lib.rs": "", "benches/merge/sort.rs": "", "benches/quick/sort.rs": "" },
    bad: PACKAGE + entry("sort", "merge/sort") + entry("sort", "quick/sort"),
    good: PACKAGE + entry("merge_sort", "merge/sort") + entry("quick_sort", "quick/sort"),
  },
  needs: [],
  check({ codebase, report }) {
    const pathsByPackage = new Map<CargoPackage, string[]>();
    for (const { cargo, path } of codebase.files) if (cargo) append(pathsByPackage, cargo, path);
    for (const [cargo, paths] of pathsByPackage) {
      const declared = cargo.targets.filter(({ kind }) => kind === "bench");
      const ranges = benchNameRanges(codebase.companions.get(cargo.manifestPath) ?? "");
      const found = targetsOf(cargo, paths).filter(
        ({ kind, name }) => kind === "bench" && !declared.some((other) => other.name === name),
      );
      const benches = [
        ...declared.map(({ name, path }, index) => ({
          name,
          file: path ?? `benches/${name}.rs`,
          place: { path: cargo.manifestPath, ...(ranges[index] ?? FILE_START) },
        })),
        ...found.map(({ name, path }) => ({
          name,
          file: posix.relative(cargo.directory, path),
          place: { path, ...FILE_START },
        })),
      ];
      const firstFiles = new Map<string, string>();
      for (const { name, file, place } of benches) {
        const first = firstFiles.get(name);
        if (first === undefined) firstFiles.set(name, file);
        else report({ ...place, message: `the benchmark in \`${first}\` is already named \`${name}\`` });
      }
    }
  },
});

/** Where each `[[bench]]` gives its name. The TOML parser keeps no positions. */
function benchNameRanges(manifest: string): Range[] {
  const ranges: Range[] = [];
  let inBench = false;
  for (const { 0: whole, 1: part, index } of manifest.matchAll(MANIFEST_PARTS)) {
    if (part === undefined) continue;
    const range = { start: index + whole.length - part.length, end: index + whole.length };
    if (part.startsWith("[")) inBench = part.replace(/["'\s]/g, "") === "[[bench]]";
    if (inBench) ranges[part.startsWith("[") ? ranges.length : ranges.length - 1] = range;
  }
  return ranges;
}

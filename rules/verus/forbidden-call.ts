import * as v from "valibot";
import {
  PRELUDE_PATHS,
  crateRule,
  matchesGlobs,
  pathUsesFact,
  resolverOf,
  type CodebaseFile,
  type CrateReport,
  type PathUse,
  type Resolution,
  type Resolver,
} from "../../src/rule-api.js";

type Path = readonly string[];

/** A glob import of a forbidden module is not taken to supply these. */
const BUILT_IN = /^(?:[ui](?:8|16|32|64|128|size)|f32|f64|bool|char|str|int|nat|real|Seq|Set|Map|Multiset|View)$/;

export default crateRule({
  id: "forbidden-call",
  group: "verus",
  summary: "A use of a configured path outside the files that may use it.",
  explanation: `Verified code often must reach the outside world only through a trusted wrapper. The rule follows imports, renamings, type aliases and re-exports to what a path really names, inside \`verus!\` and other macros too, and does nothing until \`paths\` is set. A path also forbids all that is below it, and \`std\`, \`core\` and \`alloc\` are one.

A glob import of a forbidden module is reported, and so is each name that can only have come from it. A method call such as \`path.exists()\` is not seen, since that needs types.`,
  help: "go through the code that is allowed to use it",
  example: {
    bad: 'use std::fs as disk;\n\npub fn save() {\n    let _ = disk::write("log", "x");\n}',
    good: 'pub fn save() {\n    crate::storage::write("log", "x");\n}',
    options: { paths: ["std::fs::*"], "allowed-files": ["src/storage.rs"] },
  },
  options: {
    paths: v.optional(
      v.pipe(
        v.array(
          v.pipe(v.string(), v.regex(/^(?:::)?(?:\w+|\*)(?:::(?:\w+|\*))*!?$/, "must be a path such as std::fs::*")),
        ),
        v.description("The forbidden paths, such as `std::fs::*` or `crate::raw::poke`. `*` stands for one segment."),
      ),
      [],
    ),
    "allowed-files": v.optional(
      v.pipe(v.array(v.string()), v.description("Globs for the files that may use them.")),
      [],
    ),
  },
  needs: [pathUsesFact],
  isIdle: ({ paths }) => paths.length === 0,
  check({ codebase, options, isTarget, placeOf, report }) {
    if (options.paths.length === 0) return;
    const finder = new Finder(codebase.shared(resolverOf), options.paths);
    for (const file of codebase.files) {
      if (!isTarget(file.path) || matchesGlobs(placeOf(file.path).projectPath, options["allowed-files"])) continue;
      finder.globsIn(file).forEach(report);
      finder.usesIn(file, codebase.fact(pathUsesFact, file)).forEach(report);
    }
  },
});

function withStandardCrate([crate = "", ...rest]: Path): Path {
  return [crate === "core" || crate === "alloc" ? "std" : crate, ...rest];
}

class Finder {
  private readonly patterns: Path[];

  constructor(
    private readonly resolver: Resolver,
    paths: readonly string[],
  ) {
    this.patterns = paths.map((path) => withStandardCrate(path.replace(/^::|!$/g, "").split("::")));
  }

  private isForbidden(path: Path): boolean {
    const segments = withStandardCrate(path);
    return this.patterns.some(
      (pattern) =>
        pattern.length <= segments.length && pattern.every((each, at) => each === "*" || each === segments[at]),
    );
  }

  /** A definition of the codebase goes by its crate's name, and by `crate`. */
  private namesOf({ externalPaths, definitions, rest }: Resolution): Path[] {
    const own = definitions.map((definition) => [...this.resolver.fullName(definition).split("::"), ...rest]);
    return [...externalPaths, ...own, ...own.map((path) => ["crate", ...path.slice(1)])];
  }

  globsIn(file: CodebaseFile): CrateReport[] {
    const leaves = this.resolver.definitions.in(file).flatMap(({ symbol }) => symbol.leaves ?? []);
    return leaves
      .filter(({ form }) => form === "glob")
      .flatMap((leaf) => {
        const { externalPaths } = this.resolver.resolveImport(file, leaf, "type");
        const opened = externalPaths.find((path) => this.isForbidden([...path, "*"]))?.join("::");
        const message = `this imports all of \`${opened ?? ""}\`, which is forbidden here`;
        return opened === undefined ? [] : [{ path: file.path, start: leaf.start, end: leaf.end, message }];
      });
  }

  usesIn(file: CodebaseFile, uses: readonly PathUse[]): CrateReport[] {
    return uses.flatMap((use) => {
      const { start, end, path } = use;
      const written = path.join("::");
      const target = this.forbiddenTarget(file, use)?.join("::");
      if (target === undefined) return [];
      const subject = target === written ? `\`${written}\`` : `\`${written}\` is \`${target}\`, which`;
      return [{ path: file.path, start, end, message: `${subject} is forbidden here` }];
    });
  }

  private forbiddenTarget(file: CodebaseFile, use: PathUse): Path | undefined {
    for (const namespace of use.namespaces) {
      const named = this.resolver.resolve(file, use.start, use.path, namespace);
      const candidates = [...this.namesOf(named), ...this.namesOf(this.resolver.followAliases(named))];
      const target = candidates.find((path) => this.isForbidden(path));
      if (target && (named.status !== "unknown" || this.isPlausible(use, named, target))) return target;
      if (namespace === "macro" && named.definitions.length === 0 && this.isForbidden(["std", ...use.path])) {
        return ["std", ...use.path];
      }
    }
    return undefined;
  }

  /** Any unknown name might come from a glob import, so it takes more than that to accuse one. */
  private isPlausible(
    { path, namespaces }: PathUse,
    { externalPaths, definitions }: Resolution,
    target: Path,
  ): boolean {
    const [head = ""] = path;
    const isSpelledOut = target.length === path.length;
    const isNamed = !this.isForbidden([...target.slice(0, -path.length), "*"]);
    if (isSpelledOut || isNamed || definitions.length > 0) return true;
    if (PRELUDE_PATHS.has(head) || BUILT_IN.test(head) || namespaces.includes("macro")) return false;
    const mayBeVariable = path.length === 1 && namespaces.length > 1 && !/^\p{Lu}/u.test(head);
    return !mayBeVariable && externalPaths.every((each) => each === target || each[0] === "vstd");
  }
}

import * as v from "valibot";
import {
  IMPORT_FACTS,
  PlannedGlobs,
  crateRule,
  leavesOf,
  macrosTakenFromRoot,
  meaningOf,
  namesMentionedIn,
  resolverOf,
  type Codebase,
  type CodebaseFile,
  type WrittenLeaf,
  type Scope,
  type UseTree,
} from "../../src/rule-api.js";
import { redirectReports, type Redirect } from "./shared/redirect.js";
import { paragraphsFact, type Statement } from "./shared/statements.js";
import { spell } from "./shared/tree.js";

export default crateRule({
  id: "non-wildcard-uses",
  group: "imports",
  aliases: ["our-uses-to-wildcards", "test-trait-imports"],
  house: true,
  fix: "unsafe",
  summary:
    "An item of the project imported by name instead of through its module's glob, or a glob of the library's root.",
  explanation: `Some projects import each of their own modules whole, so that a type always comes with its traits. Exempt are re-exports, renamed imports, modules, macros, enum variants, items at the crate's root, and a name that settles a clash between globs.

The fix writes the module's glob, or removes the import if the glob is there. It is withheld where the module cannot be found, or where the glob would make a name in use ambiguous or hide it. A glob of the library's root becomes a list of the macros in use, provided that it supplies nothing else. The fix is unsafe because a glob also brings traits into scope.`,
  help: "import the item's module with `*`",
  example: {
    bad: "use crate::shapes::Circle;\n\npub mod shapes {\n    pub struct Circle;\n}",
    good: "use crate::shapes::*;\n\npub mod shapes {\n    pub struct Circle;\n}",
  },
  options: {
    crates: v.optional(
      v.pipe(
        v.array(v.string()),
        v.description("The first segments of the project's own paths. Empty means `crate` and the package's library."),
      ),
      [],
    ),
    "exempt-suffixes": v.optional(
      v.pipe(v.array(v.string()), v.description("Names that end in one of these may be imported one by one.")),
      [],
    ),
  },
  needs: [paragraphsFact, ...IMPORT_FACTS],
  check({ codebase, options, isTarget, report }) {
    for (const file of codebase.files) {
      if (!isTarget(file.path) || !file.complete) continue;
      const roots = options.crates.length > 0 ? options.crates : ["crate", file.cargo?.crateName];
      const planner = new Planner(codebase, file);
      const redirects = codebase
        .fact(paragraphsFact, file)
        .flat()
        .flatMap((statement) =>
          leavesOf(statement.tree).flatMap((leaf) => {
            const isOwn = statement.visibility === "" && roots.includes(leaf.path[0]) && leaf.alias === undefined;
            const isExempt = options["exempt-suffixes"].some((suffix) => leaf.path.at(-1)?.endsWith(suffix));
            return (isOwn && !isExempt ? planner.redirect(statement, leaf) : undefined) ?? [];
          }),
        );
      for (const found of redirectReports(file, redirects)) report(found);
    }
  },
});

/** Takes a file's leaves in source order, since each glob that it plans bears on the next. */
class Planner {
  private readonly globs = new Map<Scope, PlannedGlobs>();
  private plainWords: Set<string> | undefined = undefined;

  constructor(
    private readonly codebase: Codebase,
    private readonly file: CodebaseFile,
  ) {}

  private get words(): Set<string> {
    return (this.plainWords ??= namesMentionedIn(this.codebase, this.file));
  }

  redirect(statement: Statement, leaf: WrittenLeaf): Redirect | undefined {
    const { form, path } = meaningOf(leaf);
    if (form === "name" && path.length > 2) return this.toGlob(statement, leaf);
    if (form !== "glob" || path.length > 1 || path[0] === "crate") return undefined;
    const message = `\`${spell(leaf)}\` imports the whole root of the library`;
    const macros = macrosTakenFromRoot(this.codebase, this.file, meaningOf(leaf));
    const substitutes = macros?.map((name) => ({ path: [...leaf.path.slice(0, -1), name] }));
    return { statement, leaf, message, substitutes };
  }

  private toGlob(statement: Statement, leaf: WrittenLeaf): Redirect | undefined {
    const { file } = this;
    const resolver = this.codebase.shared(resolverOf);
    const meaning = meaningOf(leaf);
    const [scope] = resolver.scopesAt(file, leaf.start);
    if (!scope) return undefined;
    const parent = resolver.lookup.path(scope, meaning.path.slice(0, -1), "type", true);
    const [module] = parent.modules;
    const isModule = resolver.resolveImport(file, meaning, "type").modules.length > 0;
    const isMacro = resolver.resolveImport(file, meaning, "macro").definitions.length > 0;
    if (isModule || isMacro || (!module && parent.definitions.length > 0)) return undefined;

    const glob: UseTree = { path: [...leaf.path.slice(0, -1), "*"] };
    const found = {
      statement,
      leaf,
      message: `\`${leaf.path.at(-1) ?? ""}\` is imported by name, not with \`${spell(glob)}\``,
    };
    if (!module || parent.status !== "local") return { ...found, substitutes: undefined };
    const globs = this.globs.get(scope) ?? new PlannedGlobs(resolver, scope, this.words);
    this.globs.set(scope, globs);
    const name = meaning.path.at(-1) ?? "";
    if (globs.hasRival(module, name)) return undefined;
    const isOpen = globs.has(module);
    if (statement.inner.length > 0 || (!isOpen && globs.wouldDisturb(module)))
      return { ...found, substitutes: undefined };
    globs.open(module, resolver.definitions.at(file, leaf.start)?.symbol.cfg === undefined);
    globs.replace(name);
    return { ...found, substitutes: isOpen ? [] : [glob] };
  }
}

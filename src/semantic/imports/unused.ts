/** The private imports of a file that no code uses. */
import type { Codebase, CodebaseFile } from "../codebase.js";
import type { Crate } from "../names/module-tree.js";
import { resolverOf, type Resolver } from "../names/resolver.js";
import { isPrivate } from "../names/scope.js";
import { MAX_VIEWS } from "../names/scopes.js";
import { OUTSIDE_CRATES } from "../std/known-names.js";
import { isVerusPrelude } from "../std/vstd.js";
import { boundName, type ImportLeaf } from "../use-trees.js";
import { mentionsOf, type LintAttribute } from "./fact.js";
import { importedItem } from "./imported-item.js";
import { judgeMasking } from "./masking.js";
import { wordsOf } from "./mentions.js";
import { judgeGlob } from "./unused-globs.js";
import { useFinderOf, type ScopeUses } from "./uses.js";
import { judgeUnnamed, worstOf, type Verdict } from "./verdict.js";

export interface UnusedImport {
  readonly leaf: ImportLeaf;
  /** False where something that cannot be seen may need it. */
  readonly isCertain: boolean;
}

const COVERING_LINTS = ["unused_imports", "unused", "warnings"];
/** The other lints of rustc and clippy that an import may set off. Removing it could leave an `expect` of one unmet. */
const IMPORT_LINTS =
  /(?:^|_)(?:imports?|globs?|use|deprecated|qualifications|paths|disallowed|instead)(?:_|$)|^(?:all|pedantic|restriction|style)$/;

class UnusedImports {
  private readonly resolver: Resolver;
  private readonly verusCrates = new Set<Crate>();

  constructor(private readonly codebase: Codebase) {
    this.resolver = codebase.shared(resolverOf);
    for (const file of codebase.files.filter((each) => mentionsOf(codebase, each)?.hasVerusCode))
      for (const { crate } of this.resolver.tree.modulesOf(file)) this.verusCrates.add(crate);
  }

  /** In source order. */
  in(file: CodebaseFile): UnusedImport[] {
    const finder = this.codebase.shared(useFinderOf);
    const unused = (mentionsOf(this.codebase, file)?.scopes ?? []).flatMap((scope) => {
      const items = finder.importsOf({ file, scope }).filter(isPrivate);
      // Most imports are named in their own scope, and then the code below it need not be asked.
      const named = new Set(items.length > 0 ? wordsOf(scope.names) : []);
      const leaves = items.flatMap(({ symbol }) => symbol.leaves ?? []).filter((leaf) => mayBeUnused(leaf, named));
      const uses = leaves.length > 0 ? finder.in({ file, scope }) : undefined;
      if (!uses) return [];
      return leaves.flatMap((leaf) => {
        const checks = [() => this.judge(file, leaf, uses), () => this.judgeLints(file, leaf)];
        const verdict = worstOf(checks, (check) => check());
        return verdict === "used" ? [] : { leaf, isCertain: verdict === "unused" && !uses.hasUnknownMacros };
      });
    });
    return unused.sort((a, b) => a.leaf.start - b.leaf.start);
  }

  private judge(file: CodebaseFile, leaf: ImportLeaf, uses: ScopeUses): Verdict {
    const { resolver } = this;
    const scopes = resolver.scopesAt(file, leaf.start);
    if (leaf.form === "glob") {
      // A glob supplies so many names that an unknown macro may well need one.
      if (uses.hasUnknownMacros || resolver.tree.modulesOf(file).length > MAX_VIEWS) return "used";
      return worstOf(scopes, ({ globs }) => {
        const glob = globs.find((each) => each.leaf === leaf);
        return glob ? judgeGlob(this.codebase, glob, uses) : "used";
      });
    }
    const name = boundName(leaf);
    if (name !== undefined && uses.takes(name, leaf)) return "used";
    const item = importedItem(resolver, file, leaf);
    // Anything but a trait is imported as `_` for the sake of linking it, or of checking that it exists.
    if (name === undefined) return item.kind === "trait" ? judgeUnnamed(item, uses) : "used";
    const masking = scopes.flatMap(({ globs }) => globs).map((glob) => () => judgeMasking(resolver, leaf, name, glob));
    return worstOf([() => judgeUnnamed(item, uses), ...masking], (check) => check());
  }

  private judgeLints(file: CodebaseFile, { start }: ImportLeaf): Verdict {
    const modules = this.resolver.tree.modulesOf(file);
    const attributes = this.lintAttributesAt(file, start);
    for (const innermost of modules) {
      for (let module = innermost; module.parent && module.declaration; module = module.parent)
        attributes.push(...this.lintAttributesAt(module.declaration.file, module.declaration.symbol.nameStart));
    }
    // Verus projects switch the lint off wholesale, since rustc cannot see ghost code.
    const isVerus = modules.some(
      ({ crate }) => this.verusCrates.has(crate) || (crate.host && this.verusCrates.has(crate.host)),
    );
    return worstOf(attributes, ({ level, lints, coversModule }) => {
      if (level === "allow" && isVerus && coversModule) return "unused";
      if (lints.some((lint) => COVERING_LINTS.includes(lint))) return "used";
      return level === "expect" && lints.some((lint) => IMPORT_LINTS.test(lint)) ? "likely-unused" : "unused";
    });
  }

  private lintAttributesAt(file: CodebaseFile, offset: number): LintAttribute[] {
    const attributes = mentionsOf(this.codebase, file)?.lintAttributes ?? [];
    return attributes.filter(({ start, end }) => start <= offset && offset < end);
  }
}

/** The entry point is used unseen, and so is what the expansions of `verus!` and of derives may refer to. */
function mayBeUnused(leaf: ImportLeaf, named: ReadonlySet<string>): boolean {
  if (leaf.form === "glob") return !OUTSIDE_CRATES.has(leaf.path[0] ?? "");
  const name = boundName(leaf);
  return (
    name === undefined || !(named.has(name) || name === "main" || OUTSIDE_CRATES.has(name) || isVerusPrelude(leaf.path))
  );
}

/** Use through `codebase.shared(unusedImportsOf)`. The codebase needs `IMPORT_FACTS`. */
export function unusedImportsOf(codebase: Codebase): UnusedImports {
  return new UnusedImports(codebase);
}

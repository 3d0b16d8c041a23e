import * as v from "valibot";
import {
  IMPORT_FACTS,
  boundName,
  crateRule,
  exportsOf,
  isFound,
  leavesOf,
  matchesGlobs,
  meaningOf,
  namesMentionedIn,
  resolverOf,
  withoutRawPrefix,
  type Codebase,
  type CodebaseFile,
  type WrittenLeaf,
  type Resolver,
  type Scope,
} from "../../src/rule-api.js";
import { redirectReports, type Redirect } from "./shared/redirect.js";
import { paragraphsFact } from "./shared/statements.js";

const modulePath = v.pipe(
  v.string(),
  v.regex(/^[\p{L}\p{N}_]+(?:::[\p{L}\p{N}_]+)*$/u, "expected a path such as `a::b`"),
);
const MODULES = "pub mod old {\n    pub struct List;\n}\npub mod new {\n    pub struct List;\n}";

export default crateRule({
  id: "module-migration",
  group: "imports",
  aliases: ["chap18-chap19", "chap18-to-chap19", "chap18-to-chap19-per", "chap18-chap19-both"],
  house: true,
  fix: "unsafe",
  summary: "An import from an old module that has a configured successor.",
  explanation: `While a module is being replaced, this rule lists the imports that still lead to it. The old module and its successor may import each other, and a module below the old one that has no counterpart is left alone.

The fix rewrites the path, or removes the import if the successor's is already there. It is withheld for all of a file's imports from a module when the successor lacks a name that the file uses, or cannot be found. It is unsafe because the successor's items are different ones.`,
  help: "import from the successor",
  example: {
    bad: `mod user {\n    use crate::old::List;\n}\n${MODULES}`,
    good: `mod user {\n    use crate::new::List;\n}\n${MODULES}`,
    options: { successors: { old: "new" } },
  },
  options: {
    successors: v.optional(
      v.pipe(
        v.record(modulePath, modulePath),
        v.description(
          'Old module paths and their successors, as in `{ "v1::list" = "v2::list" }`. They match at any depth.',
        ),
      ),
      {},
    ),
    "exempt-files": v.optional(
      v.pipe(v.array(v.string()), v.description("Globs of files that may go on using the old modules.")),
      [],
    ),
  },
  needs: [paragraphsFact, ...IMPORT_FACTS],
  check({ codebase, options, isTarget, placeOf, report }) {
    const moves = Object.entries(options.successors)
      .map(([from, to]) => ({ from: from.split("::"), to: to.split("::") }))
      .sort((a, b) => b.from.length - a.from.length);
    if (moves.length === 0) return;
    for (const file of codebase.files) {
      if (!isTarget(file.path) || !file.complete) continue;
      if (matchesGlobs(placeOf(file.path).projectPath, options["exempt-files"])) continue;
      for (const found of redirectReports(file, redirectsIn(codebase, file, moves))) report(found);
    }
  },
});

interface Move {
  readonly from: readonly string[];
  readonly to: readonly string[];
}

interface Stale extends Pick<Redirect, "statement" | "leaf"> {
  readonly move: Move;
  readonly scope: Scope;
  readonly successor: WrittenLeaf;
}

function positionOf(part: readonly string[], path: readonly string[]): number {
  return path.findIndex((_, start) => part.every((segment, offset) => path[start + offset] === segment));
}

const moduleOf = ({ path }: WrittenLeaf): string[] => path.slice(0, -1).map(withoutRawPrefix);

function staleImports(codebase: Codebase, file: CodebaseFile, moves: readonly Move[]): Stale[] {
  const resolver = codebase.shared(resolverOf);
  return codebase
    .fact(paragraphsFact, file)
    .flat()
    .flatMap((statement) =>
      leavesOf(statement.tree).flatMap((leaf) => {
        const move = moves.find(({ from }) => positionOf(from, leaf.path) >= 0);
        const scope = move && resolver.scopesAt(file, leaf.start)[0];
        if (!move || !scope) return [];
        const isInside = [move.from, move.to].some((module) => positionOf(module, scope.module.path) >= 0);
        // A successor below the old module would otherwise be moved again and again.
        if (isInside || (move.to.length > move.from.length && positionOf(move.to, leaf.path) >= 0)) return [];
        const path = leaf.path.toSpliced(positionOf(move.from, leaf.path), move.from.length, ...move.to);
        const successor = { ...leaf, path, alias: aliasFor(leaf, path) };
        const exists = (each: WrittenLeaf): boolean => resolves(resolver, scope, moduleOf(each));
        const isBelow = positionOf(move.from, leaf.path) + move.from.length < leaf.path.length - 1;
        const hasNoCounterpart = isBelow && exists(leaf) && !exists(successor);
        return hasNoCounterpart ? [] : { statement, leaf, move, scope, successor };
      }),
    );
}

/** The code still says the old name. */
function aliasFor(leaf: WrittenLeaf, path: readonly string[]): string | undefined {
  const name = boundName(meaningOf(leaf));
  return leaf.alias ?? (name === boundName(meaningOf({ ...leaf, path })) ? undefined : name);
}

function resolves({ lookup }: Resolver, scope: Scope, path: readonly string[]): boolean {
  return (["type", "value", "macro"] as const).some((space) => isFound(lookup.path(scope, path, space, true)));
}

/** A name that the file takes from the old module and that the successor does not have. */
function missingName(
  resolver: Resolver,
  { leaf, scope, successor }: Stale,
  words: ReadonlySet<string>,
): string | undefined {
  const { path, form } = meaningOf(successor);
  if (!resolves(resolver, scope, path)) return path.join("::");
  if (form !== "glob") return undefined;
  const { modules } = resolver.lookup.path(scope, meaningOf(leaf).path, "type", true);
  const used = modules.flatMap((module) => exportsOf(resolver, module)).filter((name) => words.has(name));
  const missing = used.find((name) => !resolves(resolver, scope, [...path, name]));
  return missing && [...path, missing].join("::");
}

function isAlreadyImported({ scope, successor }: Stale, isReExport: boolean): boolean {
  const meaning = meaningOf(successor);
  const imports = meaning.form === "glob" ? scope.globs : (scope.imported.get(boundName(meaning) ?? "") ?? []);
  const isSame = (path: readonly string[]): boolean => path.join("::") === meaning.path.join("::");
  return !isReExport && imports.some(({ leaf, item }) => item.symbol.cfg === undefined && isSame(leaf.path));
}

function redirectsIn(codebase: Codebase, file: CodebaseFile, moves: readonly Move[]): Redirect[] {
  const stale = staleImports(codebase, file, moves);
  if (stale.length === 0) return [];
  const resolver = codebase.shared(resolverOf);
  const words = namesMentionedIn(codebase, file);
  const obstacles = new Map<string, string>();
  for (const entry of stale) {
    const missing = missingName(resolver, entry, words);
    if (missing !== undefined) obstacles.set(moduleOf(entry.leaf).join("::"), missing);
  }
  return stale.map((entry): Redirect => {
    const { statement, leaf, move, successor } = entry;
    const message = `\`${move.from.join("::")}\` has the successor \`${move.to.join("::")}\``;
    const missing = obstacles.get(moduleOf(leaf).join("::"));
    if (missing !== undefined)
      return { statement, leaf, message: `${message}, but \`${missing}\` was not found`, substitutes: undefined };
    const substitutes = isAlreadyImported(entry, statement.visibility !== "") ? [] : [successor];
    return { statement, leaf, message, substitutes };
  });
}

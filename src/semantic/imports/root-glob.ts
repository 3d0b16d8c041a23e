import type { Codebase, CodebaseFile } from "../codebase.js";
import { resolverOf } from "../names/resolver.js";
import type { ImportLeaf } from "../use-trees.js";
import { mentionsFact } from "./fact.js";
import { wordsOf } from "./mentions.js";
import { exportsOf } from "./planned-globs.js";
import { useFinderOf } from "./uses.js";

/** The macros in use from a glob of a library's root. Undefined if it may supply anything else, here or to a module below. */
export function macrosTakenFromRoot(codebase: Codebase, file: CodebaseFile, glob: ImportLeaf): string[] | undefined {
  const resolver = codebase.shared(resolverOf);
  const finder = codebase.shared(useFinderOf);
  const [root] = resolver.resolveImport(file, glob, "type").modules;
  const [scope] = resolver.scopesAt(file, glob.start);
  const { scopes } = codebase.fact(mentionsFact, file);
  const own = scopes.findLast(({ start, end }) => start <= glob.start && glob.end <= end);
  const uses = own && finder.in({ file, scope: own });
  if (!root || !scope || !uses || finder.filesFrom(file)?.size !== 1) return undefined;

  const { declared, globs } = resolver.scopes.of(root);
  const mayBeTrait = (name: string): boolean =>
    declared.get(name)?.some(({ symbol }) => symbol.kind === "trait") ?? true;
  if (globs.some(({ item }) => item.symbol.visibility !== "")) return undefined;
  // The library's macros name its items through `$crate`, so only the file's own words count here.
  const written = new Set(scopes.flatMap(({ names, segments, rooted }) => [names, segments, rooted].flatMap(wordsOf)));
  const isTaken = (name: string): boolean => (written.has(name) || uses.segments.has(name)) && uses.takes(name, glob);
  if (exportsOf(resolver, root).some((name) => isTaken(name) || mayBeTrait(name))) return undefined;
  const isExported = (name: string): boolean =>
    resolver.lookup.path(scope, [...glob.path, name], "macro", true).status === "local";
  return [...uses.names].filter(
    (name) => resolver.macros.named(name).length > 0 && !scope.imported.has(name) && isExported(name),
  );
}

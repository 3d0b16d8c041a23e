/** What a path refers to, in terms that can be compared between versions. */
import type { SourceFile } from "../../syntax/source-file.js";
import type { ImportLeaf } from "../../semantic/use-trees.js";
import type { Definition } from "../../semantic/names/definitions.js";
import { AMBIENT_CRATES } from "../../semantic/std/prelude.js";
import { vstdModule } from "../../semantic/std/vstd.js";
import { either } from "../../semantic/names/resolution.js";
import type { Import, Scope } from "../../semantic/names/scope.js";
import type { PathUse } from "./mentions.js";
import type { Version } from "../comparison/version.js";

export interface Meaning {
  readonly definitions: ReadonlyMap<string, Definition>;
  /** Paths in crates whose source is not at hand. Several are candidates. */
  readonly outside: readonly (readonly string[])[];
  readonly isCertain: boolean;
  /** The import that supplies its first segment by name. */
  readonly named: Import | undefined;
  /** The globs in scope whose source is not at hand, which may supply any name. */
  readonly globs: readonly Import[];
}

const PATTERN_KINDS = new Set(["const", "static", "struct"]);

export function meaningOf(version: Version, file: SourceFile, { segments, scope: offset, role }: PathUse): Meaning {
  const namespaces =
    role === "macro" ? (["macro"] as const) : role === "variable" ? (["value"] as const) : (["value", "type"] as const);
  const resolutions = namespaces.map((namespace) => version.resolve(file, offset, segments, namespace));
  const { definitions, externalPaths } = either(resolutions);
  const kept = definitions.filter(({ symbol }) => role !== "variable" || PATTERN_KINDS.has(symbol.kind));
  const byIdentity = new Map(kept.map((definition) => [version.identity(definition), definition]));
  if (role === "variable")
    return { definitions: byIdentity, outside: [], isCertain: true, named: undefined, globs: [] };
  const globs: Import[] = [];
  let named: Import | undefined;
  const [innermost] = version.resolver.scopesAt(version.fileOf(file), offset);
  for (let scope: Scope | undefined = innermost; scope && !named; scope = scope.outer) {
    named = scope.imported.get(segments[0] ?? "")?.[0];
    if (named ?? scope.declared.has(segments[0] ?? "")) break;
    for (const glob of scope.globs)
      if (version.resolver.lookup.members.globTarget(glob).status !== "local") globs.push(glob);
  }
  const certain = resolutions.filter(({ status }) => status !== "unknown");
  const candidates = named ? [[...named.leaf.path, ...segments.slice(1)]] : externalPaths;
  const outside = certain.length > 0 ? certain.flatMap((each) => each.externalPaths) : candidates;
  return { definitions: byIdentity, outside, isCertain: certain.length > 0, named, globs };
}

const pathOf = ({ leaf }: Import): string => leaf.path.join("::");
export const isLibrary = ({ leaf }: { leaf: Pick<ImportLeaf, "path"> }): boolean =>
  AMBIENT_CRATES.has(leaf.path.find((segment) => segment !== "") ?? "");
const STANDARD = new Set(["std", "core", "alloc"]);

/** One item has several paths through a prelude, and through `std` and `core`. */
function isSameItem(a: readonly string[], b: readonly string[], depth: number): boolean {
  const [crateA = "", crateB = ""] = [a[0], b[0]];
  if (STANDARD.has(crateA) && STANDARD.has(crateB)) return a.slice(1).join() === b.slice(1).join();
  const inPrelude = (path: readonly string[]): boolean => path[0] === "vstd" && path[1] === "prelude";
  const viaPrelude =
    (inPrelude(a) || inPrelude(b)) && [crateA, crateB].every((name) => AMBIENT_CRATES.has(name) && !STANDARD.has(name));
  return viaPrelude ? a.slice(-depth).join() === b.slice(-depth).join() : a.join() === b.join();
}

/** The definition or import that gives the path another meaning, `true` if it has one for another reason, else false. */
export function captureOf(was: Meaning, is: Meaning, { segments }: PathUse): Definition | Import | boolean {
  const gained = [...is.definitions].find(([identity]) => !was.definitions.has(identity));
  if (gained) return gained[1];
  const hiding = was.definitions.size > 0 && is.globs.find((glob) => suppliesInBody(glob, segments[0] ?? ""));
  if (hiding && !was.globs.some((glob) => pathOf(glob) === pathOf(hiding))) return hiding;
  if (is.definitions.size > 0) return is.isCertain ? false : (swappedGlob(was, is) ?? false);
  const [oldName, newName] = [was.named && pathOf(was.named), is.named && pathOf(is.named)];
  // What was removed outright is reported as that.
  if (was.definitions.size > 0) return is.isCertain || oldName !== newName ? (is.named ?? false) : false;
  const agree = was.outside.some((a) => is.outside.some((b) => isSameItem(a, b, segments.length)));
  if (oldName !== newName) {
    const other = was.named ? is : was;
    const mayBeElsewhere = other.globs.some((glob) => !isLibrary(glob)) && !isCoreName(segments[0] ?? "");
    const named = was.named ?? is.named;
    const spellsOutGlob =
      named && other.globs.some((glob) => `${pathOf(glob)}::${segments[0] ?? ""}` === pathOf(named));
    if (!spellsOutGlob && (!agree || (mayBeElsewhere && !other.isCertain))) return is.named ?? true;
  }
  if (was.isCertain && is.isCertain && was.outside.length > 0 && !agree) return is.named ?? true;
  return is.named || was.named ? false : (swappedGlob(was, is) ?? false);
}

/** Whether a glob of vstd inside a body has the name, and so hides the module's own. */
function suppliesInBody({ scope, leaf }: Import, name: string): boolean {
  return (
    scope.outer !== undefined && (vstdModule(leaf.path.filter((segment) => segment !== ""))?.names.has(name) ?? false)
  );
}

/** What every Verus file gets from vstd. */
function isCoreName(name: string): boolean {
  return ["Seq", "Set", "Map", "Multiset", "View", "int", "nat", "seq", "set", "map"].includes(name);
}

/** Two globs of one scope that supply a name clash, so a new one matters only in an inner block or in place of another. */
function swappedGlob(was: Meaning, is: Meaning): Import | undefined {
  const [oldPaths, newPaths] = [new Set(was.globs.map(pathOf)), new Set(is.globs.map(pathOf))];
  const lost = was.globs.filter((glob) => !newPaths.has(pathOf(glob)));
  const gained = is.globs.filter((glob) => !oldPaths.has(pathOf(glob)));
  const losesOwn = lost.some((glob) => !isLibrary(glob));
  return gained.find((glob) => losesOwn || (!isLibrary(glob) && (lost.length > 0 || glob.scope.outer !== undefined)));
}

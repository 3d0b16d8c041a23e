/** What kind of thing an import brings in, as far as that decides whether it can be used without being named. */
import type { CodebaseFile } from "../codebase.js";
import type { Definition } from "../names/definitions.js";
import { NOT_FOUND } from "../names/resolution.js";
import type { Resolver } from "../names/resolver.js";
import { hasMacroAttribute } from "../std/attributes.js";
import { STANDARD_CRATES } from "../std/crates.js";
import { isStandardNonTrait } from "../std/known-names.js";
import { standardTraitAt } from "../std/traits.js";
import { isVstdNonTrait, vstdTraitMembers } from "../std/vstd.js";
import type { ImportLeaf } from "../use-trees.js";

export type ImportedItem =
  /** No trait and no crate, under any `cfg`. */
  | { readonly kind: "plain" }
  /** `isCertain` is false where an attribute macro, or another version of vstd, may give it more members. */
  | { readonly kind: "trait"; readonly members: readonly string[]; readonly isCertain: boolean }
  /** It may be a trait with any members. */
  | { readonly kind: "possible-trait" }
  /** A crate, which the import may be there to link, or something unknown whose name does not fit a trait. */
  | { readonly kind: "other" };

/** Traits are named in `CamelCase`, or by initials. */
const looksLikeType = (name: string): boolean => /^_*\p{Lu}/u.test(name) && !/^[\p{Lu}\d]+_[\p{Lu}\d_]+$/u.test(name);
const isCamelCase = (name: string): boolean => /^\p{Lu}.*\p{Ll}/u.test(name);

export function importedItem(resolver: Resolver, file: CodebaseFile, leaf: ImportLeaf): ImportedItem {
  const name = leaf.path.at(-1) ?? "";
  const type = resolver.resolveImport(file, leaf, "type");
  const value = resolver.resolveImport(file, leaf, "value");
  const macro = resolver.resolveImport(file, leaf, "macro");
  const found = leaf.form === "self" ? [type] : [type, value, macro];

  // Without a manifest, or in the 2015 edition, even `std::…` may not resolve.
  const isStandard =
    STANDARD_CRATES.has(leaf.path[0] ?? "") && found.every(({ definitions }) => definitions.length === 0);
  const outside = outsideItem(isStandard ? [leaf.path] : type.status === "external" ? type.externalPaths : []);
  if (outside) return outside;

  const isTypeKnown = type.status === "local" && !type.definitions.some((each) => mayGiveWayToGlob(resolver, each));
  const traits = type.rest.length === 0 ? type.definitions.filter(({ symbol }) => symbol.kind === "trait") : [];
  if (traits.length > 0) return isTypeKnown ? traitItem(traits) : { kind: "possible-trait" };
  // A `const MAX` could share its name with a trait, but only with one that the resolver would list.
  const isValue = value.status === "local" && type.status !== "external" && !type.isOpen && !isCamelCase(name);
  const isOnlyMacro = macro.definitions.length > 0 && (type === NOT_FOUND || !looksLikeType(name));
  if (!isTypeKnown && !isValue && !isOnlyMacro) return { kind: looksLikeType(name) ? "possible-trait" : "other" };
  return { kind: type.modules.some(({ parent }) => !parent) ? "other" : "plain" };
}

/** The definitions are alternatives under `cfg`. */
export function traitItem(traits: readonly Definition[]): ImportedItem {
  const members = traits.flatMap(({ children }) => children.map(({ symbol }) => symbol));
  // A trait without a body is an alias, which brings the members of other traits.
  if (traits.some(({ symbol }) => !symbol.hasBody) || members.some(({ kind }) => kind === "macro-call"))
    return { kind: "possible-trait" };
  const isCertain = ![...traits.map(({ symbol }) => symbol), ...members].some((each) =>
    hasMacroAttribute(each.attributes),
  );
  return { kind: "trait", members: members.map(({ name }) => name), isCertain };
}

function outsideItem(paths: readonly (readonly string[])[]): ImportedItem | undefined {
  if (paths.length === 0) return undefined;
  if (paths.every((path) => isStandardNonTrait(path) || isVstdNonTrait(path))) return { kind: "plain" };
  const members = paths.map((path) => standardTraitAt(path)?.members ?? vstdTraitMembers(path));
  if (!members.every((each) => each !== undefined)) return undefined;
  return {
    kind: "trait",
    members: members.flat(),
    isCertain: paths.every(([crate = ""]) => STANDARD_CRATES.has(crate)),
  };
}

/** Where its `cfg` is off, a re-exported glob may supply something else of that name. */
function mayGiveWayToGlob(resolver: Resolver, { symbol, file }: Definition): boolean {
  if (symbol.cfg === undefined) return false;
  const scopes = resolver.scopesAt(file, symbol.start);
  return scopes.some(({ globs }) => globs.some(({ item }) => item.symbol.visibility !== ""));
}

/** What kind of thing an import brings in, as far as that decides whether it can be used without being named. */
import {
  NOT_FOUND,
  STANDARD_CRATES,
  isPlainItem,
  standardTraitMethods,
  type CodebaseFile,
  type Definition,
  type ImportLeaf,
  type Resolver,
} from "../../../src/rule-api.js";

export type ImportedItem =
  /** Neither a trait nor a macro, under any `cfg`. */
  | { readonly kind: "plain" }
  | { readonly kind: "trait"; readonly methods: readonly string[] }
  /** It may be a trait with any methods. */
  | { readonly kind: "possible-trait" }
  /** No trait, but a macro or something unknown. */
  | { readonly kind: "other" };

/** Traits are named in `CamelCase`, or by initials. */
const looksLikeType = (name: string): boolean => /^_*\p{Lu}/u.test(name) && !/^[\p{Lu}\d]+_[\p{Lu}\d_]+$/u.test(name);

export function importedItem(resolver: Resolver, file: CodebaseFile, leaf: ImportLeaf): ImportedItem {
  const type = resolver.resolveImport(file, leaf, "type");
  const value = resolver.resolveImport(file, leaf, "value");
  const macro = resolver.resolveImport(file, leaf, "macro");
  const found = leaf.form === "self" ? [type] : [type, value, macro];
  const traits = type.rest.length === 0 ? type.definitions.filter(({ symbol }) => symbol.kind === "trait") : [];

  // Without a manifest, or in the 2015 edition, even `std::…` may not resolve.
  const isStandard =
    STANDARD_CRATES.has(leaf.path[0] ?? "") && found.every(({ definitions }) => definitions.length === 0);
  const outside = isStandard ? [leaf.path] : type.status === "external" ? type.externalPaths : [];
  if (outside.length > 0 && outside.every(isPlainItem)) return { kind: "plain" };
  const standardMethods = outside.length === 1 ? standardTraitMethods(outside[0] ?? []) : undefined;
  if (standardMethods) return { kind: "trait", methods: standardMethods };

  const isTypeKnown = type.status === "local" && !type.definitions.some((each) => mayGiveWayToGlob(resolver, each));
  const members = traits.flatMap(({ children }) => children.map(({ symbol }) => symbol));
  if (traits.length > 0) {
    const isComplete = isTypeKnown && members.every(({ kind }) => kind !== "macro-call");
    return isComplete ? { kind: "trait", methods: members.map(({ name }) => name) } : { kind: "possible-trait" };
  }
  // A `const MAX` could share its name with a trait, but only with one that the resolver would list.
  const isValue = value.status === "local" && type.status !== "external" && !type.isOpen && !isCamelCase(leaf);
  const isOnlyMacro = type === NOT_FOUND && macro.status === "local";
  if (!isTypeKnown && !isValue && !isOnlyMacro && looksLikeType(leaf.path.at(-1) ?? ""))
    return { kind: "possible-trait" };
  const mayBeMacro = leaf.form !== "self" && (macro.definitions.length > 0 || macro.status === "external");
  const isCrate = type.modules.some(({ parent }) => !parent);
  return (isTypeKnown || isValue) && !mayBeMacro && !isCrate ? { kind: "plain" } : { kind: "other" };
}

function isCamelCase({ path }: ImportLeaf): boolean {
  return /^\p{Lu}.*\p{Ll}/u.test(path.at(-1) ?? "");
}

/** Where its `cfg` is off, a re-exported glob may supply something else of that name. */
function mayGiveWayToGlob(resolver: Resolver, { symbol, file }: Definition): boolean {
  if (symbol.cfg === undefined) return false;
  const scopes = resolver.scopesAt(file, symbol.start);
  return scopes.some(({ globs }) => globs.some(({ item }) => item.symbol.visibility !== ""));
}

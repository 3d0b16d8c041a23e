/** An import hides whatever a glob beside it supplies under the same name, which may be its whole purpose. */
import type { Module } from "../names/module-tree.js";
import { external, local, type Resolution } from "../names/resolution.js";
import type { Resolver } from "../names/resolver.js";
import { isPrivate, type Import } from "../names/scope.js";
import { STANDARD_CRATES } from "../std/crates.js";
import { STANDARD_TRAITS } from "../std/traits.js";
import { isVerusCrate, vstdModule, vstdTraitMembers } from "../std/vstd.js";
import type { ImportLeaf } from "../use-trees.js";
import { bindingsOf, globParts, type GlobPart } from "./glob-contents.js";
import { worstOf, type Verdict } from "./verdict.js";

/** Without the import, a public glob would export the hidden item, and a hidden trait would come into scope. */
export function judgeMasking(resolver: Resolver, leaf: ImportLeaf, name: string, glob: Import): Verdict {
  const { members } = resolver.lookup;
  const { module } = glob.scope;
  const parts = globParts(resolver, members.globTarget(glob), glob.scope);
  if (!isPrivate(glob.item)) return worstOf(parts, (part) => judgeExport(part, name, module));
  if (!/^_*\p{Lu}/u.test(name)) return "unused";
  const own = resolver.resolveImport(glob.item.file, leaf, "type");
  return worstOf(parts, (part) => {
    if (part.kind === "unknown") return "likely-unused";
    if (part.kind === "variants") return "unused";
    if (part.kind === "outside") return judgeTrait(external([...part.path, name]), own);
    return worstOf(bindingsOf(part.scope, name, module), (binding) =>
      judgeTrait("leaf" in binding ? members.import(binding, "type") : local([binding]), own),
    );
  });
}

function judgeExport(part: GlobPart, name: string, viewer: Module): Verdict {
  switch (part.kind) {
    case "scope":
      if (bindingsOf(part.scope, name, viewer).length > 0) return "used";
      return part.scope.macroCalls.length > 0 ? "likely-unused" : "unused";
    case "variants":
      return part.names.includes(name) ? "used" : "unused";
    case "outside": {
      const module = vstdModule(part.path);
      if (module?.names.has(name)) return "used";
      return module?.listsAllNames ? "unused" : "likely-unused";
    }
    case "unknown":
      return "likely-unused";
  }
}

/** Only a trait other than the imported one changes anything. */
function judgeTrait(hidden: Resolution, own: Resolution): Verdict {
  if (hidden.definitions.some((each) => each.symbol.kind === "trait" && !own.definitions.includes(each))) return "used";
  const isHarmless = (path: readonly string[]): boolean =>
    !mayBeTrait(path) || own.externalPaths.some((each) => each.join() === path.join());
  return !hidden.isOpen && hidden.externalPaths.every(isHarmless) ? "unused" : "likely-unused";
}

/** For a name that may not exist at all. The traits below `std::os` are not listed. */
function mayBeTrait(path: readonly string[]): boolean {
  const [crate = "", module] = path;
  if (STANDARD_CRATES.has(crate)) return module === "os" || STANDARD_TRAITS.some(({ name }) => name === path.at(-1));
  return !isVerusCrate(crate) || vstdTraitMembers(path) !== undefined;
}

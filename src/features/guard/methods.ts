/** New methods and newly imported traits that existing calls may now reach. */
import type { Definition } from "../../semantic/names/definitions.js";
import { implsOf } from "../../semantic/names/impls.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { FilePair } from "../comparison/pairing.js";
import { isInherentImpl } from "../comparison/parts.js";
import type { Version } from "../comparison/version.js";
import { quote } from "../holes/site.js";
import { isForNewType } from "./additions.js";
import { captureChange, type Cause } from "./captures.js";
import type { Change, Located } from "./change.js";
import type { Edit } from "./edit.js";
import { itemsNaming, mentionsOf } from "./mentions.js";
import { importsOf } from "./suspects.js";
import { describe } from "./wording.js";

interface Newcomer extends Cause {
  readonly name: string;
  readonly description: string;
  readonly mayServe: (user: Located) => boolean;
}

/** Outside traits with no default methods that a helper would be named after. */
const CLOSED_TRAITS = /^(?:View|DeepView|Clone|Copy|Debug|Display|Default|Drop|Eq|Hash|From|Send|Sync)$/;

export function methodCaptures(edit: Edit): Change[] {
  const files = edit.edited.filter(({ after }) => after.tokens.count > 0);
  return files
    .flatMap((file) => [...newMethods(edit, file.after), ...newTraitImports(edit, file)])
    .flatMap((newcomer) => {
      const { name, description, mayServe } = newcomer;
      const related = edit.survivors.filter(({ after }) => edit.after.realm(after) === edit.after.realm(newcomer.file));
      return related.flatMap(({ after: file, pairs }) => {
        // Operators call these without naming them.
        const concerned = name === "view" || name.startsWith("spec_") ? undefined : itemsNaming(file, [name]);
        return pairs.flatMap(({ now: item }) => {
          const members =
            concerned?.has(item) === false || edit.isIgnored(item) ? [] : mentionsOf(edit, file, item).members;
          const uses = members.filter((use) => use.name === name);
          const use = uses.find(({ part }) => part === "claim") ?? uses[0];
          if (!use || !mayServe({ file, item })) return [];
          return [
            captureChange(
              newcomer,
              { file, item },
              use,
              `${description} may take over the use of ${quote(name)} in ${describe(file, item)}`,
            ),
          ];
        });
      });
    });
}

/** A trait's method can win over one of std, as by taking `self` by value, so any call of that name counts. */
function newMethods(edit: Edit, file: SourceFile): Newcomer[] {
  return file.outline.items.flatMap((item) => {
    const { parent, name } = item;
    if (
      !parent ||
      !edit.isNew(item) ||
      !(parent.kind === "trait" || (isInherentImpl(parent) && !isForNewType(edit, file, parent)))
    )
      return [];
    const mayServe = (user: Located): boolean =>
      parent.kind === "trait" || mayHide(edit, edit.after.definitionOf(file, item), user);
    return [{ file, token: item.nameToken, name, description: `the new ${describe(file, item)}`, mayServe }];
  });
}

/** Whether an item's calls may reach an inherent method. Where the receiver is not known, it must have had a namesake. */
function mayHide({ after }: Edit, method: Definition | undefined, { file, item }: Located): boolean {
  if (!method?.parent) return true;
  const { name } = method.symbol;
  const calls = after.callsIn(file, item).get(name) ?? [];
  if (calls.some(({ certain }) => certain.includes(method))) return true;
  const isSettled = calls.length > 0 && !calls.some(({ possible }) => possible.some((list) => list.includes(method)));
  const traitImpls = after.resolver.definitions.ofKind("impl").filter(({ symbol }) => symbol.target);
  const impls = after.codebase.shared(implsOf);
  const ownTypes = impls.of(method.parent)?.type.definitions ?? [];
  const maySupply = (impl: Definition): boolean => {
    const { type, trait } = impls.of(impl) ?? {};
    if (!type?.generic && !type?.definitions.some((each) => ownTypes.includes(each))) return false;
    const members = [impl, ...(trait?.definitions ?? [])].flatMap(({ children }) => children);
    const isListed = trait?.status === "local" || CLOSED_TRAITS.test(impl.symbol.target?.path.at(-1) ?? "");
    return !isListed || members.some(({ symbol }) => symbol.name === name);
  };
  return !isSettled && traitImpls.some(maySupply);
}

function newTraitImports(edit: Edit, { before, after }: FilePair): Newcomer[] {
  if (before.tokens.count === 0) return [];
  const imported = importedTraits(edit.after, after).filter(({ trait }) => !edit.isNew(edit.after.itemOf(trait)));
  const had = new Set(
    imported.length > 0 ? importedTraits(edit.before, before).map(({ trait }) => edit.before.identity(trait)) : [],
  );
  return imported.flatMap(({ trait, token }) => {
    const description = `the newly imported trait ${quote(trait.symbol.name)}`;
    const mayServe = ({ file }: Located): boolean => file === after;
    const members = had.has(edit.after.identity(trait)) ? [] : trait.children;
    return members.map(({ symbol: { name } }) => ({ file: after, token, name, description, mayServe }));
  });
}

function importedTraits(version: Version, file: SourceFile): { trait: Definition; token: number }[] {
  if (version.resolver.definitions.ofKind("trait").length === 0) return [];
  return file.shared(importsOf).flatMap(({ leaf }) => {
    const { definitions, modules } = version.resolver.resolveImport(version.fileOf(file), leaf, "type");
    const brought = leaf.form === "glob" ? modules.flatMap(({ items }) => items) : definitions;
    const token = file.tokens.indexAt(leaf.start);
    return brought.filter(({ symbol }) => symbol.kind === "trait").map((trait) => ({ trait, token }));
  });
}

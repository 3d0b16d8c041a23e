/** New methods and trait imports that existing calls may now reach. Receivers' types are not known, so it goes by name. */
import type { Item } from "../../syntax/outline/model.js";
import { qualifiedName } from "../../syntax/outline/navigate.js";
import { typePath } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { append } from "../../common/append.js";
import type { Definition } from "../../semantic/names/definitions.js";
import { quote } from "../holes/site.js";
import { excerptAt, placeOf, type Change } from "./change.js";
import type { Comparison } from "./comparison.js";
import { describe } from "./items.js";
import type { MemberUse } from "./mentions.js";
import type { FilePair } from "./pairing.js";
import { isInherentImpl } from "./parts.js";
import { importsOf } from "./suspects.js";
import type { Version } from "../comparison/version.js";

interface Call extends MemberUse {
  readonly file: SourceFile;
  readonly user: Item;
}

/** Methods of vstd's collections, which explain a call without any trait. */
const COLLECTION_METHODS =
  /^(?:len|index|first|last|push|add|insert|remove|contains|contains_key|dom|subrange|take|skip|update|map|filter|is_empty|empty|new|spec_\w+)$/;

export class Dispatch {
  /** By realm and name. */
  private readonly calls = new Map<string, Call[]>();
  private readonly oldMembers = new Map<string, Item[]>();
  /** The types, by realm and name, that may get any method from a trait that is not at hand or through `Deref`. */
  private readonly openTypes = new Set<string>();

  constructor(private readonly comparison: Comparison) {
    const { before } = comparison;
    for (const file of before.files) {
      const realm = before.realm(file);
      for (const item of file.outline.items) {
        const { parent, kind, name, target } = item;
        if (parent?.kind === "impl" || parent?.kind === "trait") append(this.oldMembers, `${realm} ${name}`, item);
        if (kind !== "impl" || !target) continue;
        const path = typePath(file.tokens, target);
        const isAtHand = before.resolve(file, target.first, path, "type").status === "local";
        if (!isAtHand && !CLOSED_TRAITS.test(path.at(-1) ?? "")) this.openTypes.add(`${realm} ${name}`);
      }
    }
  }

  note(file: SourceFile, user: Item, uses: readonly MemberUse[]): void {
    const realm = this.comparison.after.realm(file);
    for (const use of uses) append(this.calls, `${realm} ${use.name}`, { ...use, file, user });
  }

  changes(): Change[] {
    const files = this.comparison.edited.filter(({ after }) => after.tokens.count > 0);
    return files.flatMap((file) => [...this.newMethods(file.after), ...this.newTraitImports(file)]);
  }

  private newMethods(file: SourceFile): Change[] {
    const { comparison } = this;
    const realm = comparison.after.realm(file);
    return file.outline.items.flatMap((item) => {
      const { parent, name } = item;
      if (!parent || !comparison.isNew(item) || !(isInherentImpl(parent) || parent.kind === "trait")) return [];
      const calls = this.calls.get(`${realm} ${name}`) ?? [];
      const call = calls.find(({ isSpec }) => isSpec) ?? calls[0];
      if (!call || (parent.kind === "impl" && !this.mayHaveHad(file, parent, name, calls))) return [];
      return [capture(file, item, item.nameToken, `the new ${describe(file, item)}`, call)];
    });
  }

  /** Whether the type of an inherent impl may already have had such a method, which the new one then hides. */
  private mayHaveHad(file: SourceFile, impl: Item, name: string, calls: readonly Call[]): boolean {
    const { comparison } = this;
    if (impl.type && comparison.namesNewType(file, impl.type.first, typePath(file.tokens, impl.type))) return false;
    const realm = comparison.after.realm(file);
    const known = this.oldMembers.get(`${realm} ${name}`) ?? [];
    const isOwnCall = (call: Call): boolean =>
      call.user.parent?.name === impl.name && call.file.tokens.name(call.token - 2).toLowerCase() === "self";
    const fromTrait = ({ parent }: Item): boolean =>
      parent?.kind === "trait" ||
      (parent?.target !== undefined && (parent.name === impl.name || parent.generics !== undefined));
    if (known.some(fromTrait) || this.openTypes.has(`${realm} ${impl.name}`) || calls.some(isOwnCall)) return true;
    return known.length === 0 && !COLLECTION_METHODS.test(name);
  }

  private newTraitImports({ before, after }: FilePair): Change[] {
    if (before.tokens.count === 0) return [];
    const { comparison } = this;
    const had = new Set(
      importedTraits(comparison.before, before).map(({ trait }) => comparison.before.identity(trait)),
    );
    return importedTraits(comparison.after, after).flatMap(({ trait, item, token }) => {
      if (had.has(comparison.after.identity(trait)) || comparison.isNew(comparison.after.itemOf(trait))) return [];
      const calls = trait.children.flatMap(
        ({ symbol }) => this.calls.get(`${comparison.after.realm(after)} ${symbol.name}`) ?? [],
      );
      const call = calls.find(({ file }) => file === after);
      return call ? [capture(after, item, token, `the newly imported trait ${quote(trait.symbol.name)}`, call)] : [];
    });
  }
}

/** Outside traits with no default methods that a spec helper would be named after. */
const CLOSED_TRAITS = /^(?:View|DeepView|Clone|Copy|Debug|Display|Default|Drop|Eq|Hash|From|Send|Sync)$/;

function importedTraits(version: Version, file: SourceFile): { trait: Definition; item: Item; token: number }[] {
  return file.shared(importsOf).flatMap(({ item, leaf }) => {
    const { definitions, modules } = version.resolver.resolveImport(version.fileOf(file), leaf, "type");
    const brought = leaf.form === "glob" ? modules.flatMap(({ items }) => items) : definitions;
    return brought
      .filter(({ symbol }) => symbol.kind === "trait")
      .map((trait) => ({ trait, item, token: file.tokens.indexAt(leaf.start) }));
  });
}

function capture(file: SourceFile, item: Item, token: number, subject: string, call: Call): Change {
  return {
    kind: call.isSpec ? "spec-changed" : "exec-changed",
    message: `${subject} may take over the use of ${quote(call.name)} in ${describe(call.file, call.user)}`,
    item: qualifiedName(item),
    at: placeOf(file, token),
    before: excerptAt(call.file, [call.token]),
    after: excerptAt(file, [token]),
  };
}

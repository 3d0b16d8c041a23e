/** The candidates for what `T::name` could mean. Rust tries variants, then inherent members, then the traits in scope. */
import { append } from "../../common/append.js";
import { Memo } from "../../common/memo.js";
import type { Codebase, CodebaseFile } from "../codebase.js";
import { definitionsOf, scopeMembers, type Definition } from "../names/definitions.js";
import { implsOf, type Impl, type Impls } from "../names/impls.js";
import { onlyDefinition } from "../names/resolution.js";
import { hasMacroAttribute } from "../std/attributes.js";
import { STANDARD_CRATES } from "../std/crates.js";
import { BLANKET_MEMBERS, standardMembers } from "../std/traits.js";
import { vstdTraitMembers } from "../std/vstd.js";
import { isByValue } from "../types/type-refs.js";
import { hiddenItemsOf, type HiddenItems } from "./hidden-items.js";

/** Whether something is there: certainly not, perhaps, or certainly. */
export type Presence = "no" | "maybe" | "yes";

export function strongest(answers: readonly Presence[]): Presence {
  if (answers.includes("yes")) return "yes";
  return answers.includes("maybe") ? "maybe" : "no";
}

const maybeIf = (condition: boolean): Presence => (condition ? "maybe" : "no");

const memberNames = new WeakMap<Definition, Set<string>>();

function membersOf(owner: Definition): Set<string> {
  let names = memberNames.get(owner);
  if (!names) {
    const values = scopeMembers(owner.children).filter(({ symbol }) => ["fn", "const"].includes(symbol.kind));
    memberNames.set(owner, (names = new Set(values.map(({ symbol }) => symbol.name))));
  }
  return names;
}

export function hasMember(owner: Definition, name: string): boolean {
  return membersOf(owner).has(name);
}

/** Verus gives an enum inherent functions such as `is_Some`, `get_Some_0` and `arrow_0`. */
const VARIANT_ACCESSOR = /^(?:(?:is|get)_\p{Lu}|arrow_)/u;

/** Stands for the members that a macro call in a trait may add. */
const ANY_MEMBER = "*";

function holdsMacroCall({ children }: Definition): boolean {
  return children.some(({ symbol }) => symbol.kind === "macro-call");
}

/** A blanket impl, or one for a type that cannot be resolved. */
function mayBeForAnything({ definition, type }: Impl): boolean {
  const { path = [], text = "" } = definition.symbol.type ?? {};
  if (path.length === 0) return !/^(?:[&*[]|fn\b|\((?:\)|.*,))/.test(text);
  const isNamed = type.definitions.length > 0 || type.externalPaths.length > 0;
  return type.isOpen || !isNamed || type.rest.length > 0 || text.includes("!");
}

function mayBeOf(trait: Definition, { trait: meant }: Impl): boolean {
  return meant !== undefined && (meant.definitions.includes(trait) || meant.isOpen);
}

export class Candidates {
  private readonly impls: Impls;
  private readonly hidden: HiddenItems;
  /** By package, the impls that may be for any type. */
  private readonly blanket = new Map<object, Impl[]>();
  private readonly traits: Definition[];
  /** For the types of one package: the traits that may apply without a plain impl, by member. */
  private readonly possible = new Map<object, Map<string, Definition[]>>();
  private universal: Set<Definition> | undefined = undefined;
  private readonly knownTraits = new Memo<Definition, string, Map<Definition, Presence>>();
  private readonly knownOwn = new Memo<Definition, string, Presence>();
  private readonly knownImpls = new Memo<Definition, Definition, readonly Impl[]>();

  constructor(codebase: Codebase) {
    this.hidden = codebase.shared(hiddenItemsOf);
    this.impls = codebase.shared(implsOf);
    this.traits = codebase.shared(definitionsOf).all.filter(({ symbol }) => symbol.kind === "trait");
    for (const impl of this.impls.all) {
      // What a macro declares counts only where the macro is called.
      if (mayBeForAnything(impl) && !impl.definition.symbol.inMacro)
        append(this.blanket, this.hidden.packageOf(impl.definition.file), impl);
    }
  }

  /** The impls of a trait that may apply to a type. */
  implsFor(type: Definition, trait: Definition): readonly Impl[] {
    return this.knownImpls.of(type, trait, () => {
      const lists = [this.impls.forType(type), this.blanketImplsIn(type.file), this.blanketImplsIn(trait.file)];
      return [...new Set(lists.flatMap((impls) => impls.filter((impl) => mayBeOf(trait, impl))))];
    });
  }

  isCertainlyFor(type: Definition, impl: Impl): boolean {
    const { type: written, inMacro } = impl.definition.symbol;
    return onlyDefinition(impl.type) === type && written !== undefined && isByValue(written) && !inMacro;
  }

  /** The traits that give the type a member of this name, wherever they are in scope. */
  traitsWith(type: Definition, name: string): ReadonlyMap<Definition, Presence> {
    return this.knownTraits.of(type, name, () => this.findTraits(type, name));
  }

  private findTraits(type: Definition, name: string): Map<Definition, Presence> {
    const possible = this.possibleTraitsFor(type.file);
    const traits = new Map<Definition, Presence>();
    for (const key of [name, ANY_MEMBER]) for (const trait of possible.get(key) ?? []) traits.set(trait, "maybe");
    for (const impl of [...this.impls.forType(type), ...this.blanketImplsIn(type.file)]) {
      const isCertain = this.isCertainlyFor(type, impl) && impl.trait?.status === "local";
      for (const trait of impl.trait?.definitions ?? []) {
        if (isCertain && hasMember(trait, name)) traits.set(trait, "yes");
        else if (!traits.has(trait) && (hasMember(trait, name) || holdsMacroCall(trait))) traits.set(trait, "maybe");
      }
    }
    return traits;
  }

  private blanketImplsIn(file: CodebaseFile): readonly Impl[] {
    return this.blanket.get(this.hidden.packageOf(file)) ?? [];
  }

  private possibleTraitsFor(typeFile: CodebaseFile): Map<string, Definition[]> {
    const owner = this.hidden.packageOf(typeFile);
    let byMember = this.possible.get(owner);
    if (byMember) return byMember;
    this.possible.set(owner, (byMember = new Map<string, Definition[]>()));
    this.universal ??= new Set(this.traits.filter((trait) => this.mayApplyToAnyType(trait)));
    for (const trait of this.traits) {
      if (!this.universal.has(trait) && !this.hidden.mayInvolve(typeFile, trait.symbol.name)) continue;
      for (const member of holdsMacroCall(trait) ? [ANY_MEMBER] : membersOf(trait)) append(byMember, member, trait);
    }
    return byMember;
  }

  private mayApplyToAnyType(trait: Definition): boolean {
    const { file, symbol } = trait;
    const hasBlanketImpl = this.blanketImplsIn(file).some((impl) => mayBeOf(trait, impl));
    return hasBlanketImpl || this.hidden.mayInvolve(file, symbol.name) || hasMacroAttribute(symbol.attributes);
  }

  /** What the type has of that name wherever it is used: a variant, an inherent member, or one of std's. */
  own(type: Definition, name: string): Presence {
    return this.knownOwn.of(type, name, () => this.findOwn(type, name));
  }

  inherent(type: Definition, name: string): Presence {
    const impls = this.impls.forType(type).filter(({ trait }) => !trait);
    return strongest(impls.map((impl) => this.fromImpl(type, impl, name)));
  }

  private findOwn(type: Definition, name: string): Presence {
    const { variants, derives = [], attributes, name: typeName } = type.symbol;
    if (variants?.includes(name)) return "yes";
    if (variants && VARIANT_ACCESSOR.test(name)) return "maybe";
    const impls = [...this.impls.forType(type), ...this.blanketImplsIn(type.file)];
    return strongest([
      maybeIf(BLANKET_MEMBERS.has(name) || hasMacroAttribute(attributes)),
      maybeIf(this.hidden.mayInvolve(type.file, name) || this.hidden.mayExtend(type.file, typeName)),
      ...derives.map((trait) => standardPresence(trait, name)),
      ...impls.map((impl) => this.fromImpl(type, impl, name)),
    ]);
  }

  private fromImpl(type: Definition, impl: Impl, name: string): Presence {
    const { definition, trait } = impl;
    const isCertain = this.isCertainlyFor(type, impl);
    if (hasMacroAttribute(definition.symbol.attributes)) return "maybe";
    if (!trait) {
      if (hasMember(definition, name)) return isCertain ? "yes" : "maybe";
      return maybeIf(holdsMacroCall(definition));
    }
    // Any other trait counts only where it is in scope.
    const standard = trait.externalPaths.filter(([crate = ""]) => STANDARD_CRATES.has(crate));
    const presence = strongest(standard.map((path) => standardPresence(path.at(-1) ?? "", name)));
    if (presence === "yes" && !isCertain) return "maybe";
    const isUnresolved = trait.isOpen || (trait.definitions.length === 0 && trait.externalPaths.length === 0);
    return strongest([presence, maybeIf(isUnresolved)]);
  }
}

function standardPresence(trait: string, name: string): Presence {
  const has = (standardMembers(trait) ?? vstdTraitMembers(["vstd", "prelude", trait]))?.includes(name);
  return has ? "yes" : maybeIf(has === undefined);
}

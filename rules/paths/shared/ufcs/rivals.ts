/** Everything else that `T::name` could mean. Rust tries variants, then inherent members, then every trait in scope. */
import {
  Memo,
  STANDARD_CRATES,
  append,
  definitionsOf,
  hasMacroAttribute,
  implsOf,
  isBlanketMember,
  onlyDefinition,
  scopeMembers,
  standardTraitHas,
  type Codebase,
  type CodebaseFile,
  type Definition,
  type Impl,
  type Impls,
} from "../../../../src/rule-api.js";
import type { UnseenCode } from "./unseen-code.js";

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

/** Stands for the members that a macro call in a trait may add. */
const ANY_MEMBER = "*";

function holdsMacroCall({ children }: Definition): boolean {
  return children.some(({ symbol }) => symbol.kind === "macro-call");
}

/** Whether a type's text is its path, and not a reference or pointer to that. */
export function isByValue({ symbol: { type } }: Definition): boolean {
  return type !== undefined && type.path.length > 0 && !/^(?:[&*]|dyn )/.test(type.text);
}

/** A blanket impl, or one for a type that cannot be told. */
function mayBeForAnything({ definition, type }: Impl): boolean {
  const { path = [], text = "" } = definition.symbol.type ?? {};
  if (path.length === 0) return !/^(?:[&*[]|fn\b|\((?:\)|.*,))/.test(text);
  const isNamed = type.definitions.length > 0 || type.externalPaths.length > 0;
  return type.isOpen || !isNamed || type.rest.length > 0 || text.includes("!");
}

function mayBeOf(trait: Definition, { trait: meant }: Impl): boolean {
  return meant !== undefined && (meant.definitions.includes(trait) || meant.isOpen);
}

export class Rivals {
  private readonly impls: Impls;
  private readonly loose = new Map<object, Impl[]>();
  private readonly traits: Definition[];
  /** For the types of one package: the traits that may apply without a plain impl, by member. */
  private readonly doubtful = new Map<object, Map<string, Definition[]>>();
  private alwaysDoubtful: Set<Definition> | undefined = undefined;
  private readonly knownSuppliers = new Memo<Definition, string, Map<Definition, Presence>>();
  private readonly ownRivals = new Memo<Definition, string, Presence>();
  private readonly knownImpls = new Memo<Definition, Definition, readonly Impl[]>();

  constructor(
    codebase: Codebase,
    private readonly unseen: UnseenCode,
  ) {
    this.impls = codebase.shared(implsOf);
    this.traits = codebase.shared(definitionsOf).all.filter(({ symbol }) => symbol.kind === "trait");
    for (const impl of this.impls.all) {
      // What a macro declares counts only where the macro is called.
      if (mayBeForAnything(impl) && !impl.definition.symbol.inMacro)
        append(this.loose, unseen.unitOf(impl.definition.file), impl);
    }
  }

  /** The impls of a trait that may apply to a type. */
  implsFor(type: Definition, trait: Definition): readonly Impl[] {
    return this.knownImpls.of(type, trait, () => {
      const lists = [this.impls.forType(type), this.looseIn(type.file), this.looseIn(trait.file)];
      return [...new Set(lists.flatMap((impls) => impls.filter((impl) => mayBeOf(trait, impl))))];
    });
  }

  isCertainlyFor(type: Definition, impl: Impl): boolean {
    return onlyDefinition(impl.type) === type && isByValue(impl.definition) && !impl.definition.symbol.inMacro;
  }

  /** The traits that give the type a member of this name, wherever they are in scope. */
  suppliers(type: Definition, name: string): ReadonlyMap<Definition, Presence> {
    return this.knownSuppliers.of(type, name, () => this.findSuppliers(type, name));
  }

  private findSuppliers(type: Definition, name: string): Map<Definition, Presence> {
    const doubtful = this.doubtfulFor(type.file);
    const suppliers = new Map<Definition, Presence>();
    for (const key of [name, ANY_MEMBER]) for (const trait of doubtful.get(key) ?? []) suppliers.set(trait, "maybe");
    for (const impl of [...this.impls.forType(type), ...this.looseIn(type.file)]) {
      const isCertain = this.isCertainlyFor(type, impl) && impl.trait?.status === "local";
      for (const trait of impl.trait?.definitions ?? []) {
        if (isCertain && hasMember(trait, name)) suppliers.set(trait, "yes");
        else if (!suppliers.has(trait) && (hasMember(trait, name) || holdsMacroCall(trait)))
          suppliers.set(trait, "maybe");
      }
    }
    return suppliers;
  }

  private looseIn(file: CodebaseFile): readonly Impl[] {
    return this.loose.get(this.unseen.unitOf(file)) ?? [];
  }

  private doubtfulFor(typeFile: CodebaseFile): Map<string, Definition[]> {
    const unit = this.unseen.unitOf(typeFile);
    let byMember = this.doubtful.get(unit);
    if (byMember) return byMember;
    this.doubtful.set(unit, (byMember = new Map<string, Definition[]>()));
    this.alwaysDoubtful ??= new Set(this.traits.filter((trait) => this.isDoubtfulAtHome(trait)));
    for (const trait of this.traits) {
      if (!this.alwaysDoubtful.has(trait) && !this.unseen.mayInvolve(typeFile, trait.symbol.name)) continue;
      for (const member of holdsMacroCall(trait) ? [ANY_MEMBER] : membersOf(trait)) append(byMember, member, trait);
    }
    return byMember;
  }

  private isDoubtfulAtHome(trait: Definition): boolean {
    const { file, symbol } = trait;
    const isLoose = this.looseIn(file).some((impl) => mayBeOf(trait, impl));
    return isLoose || this.unseen.mayInvolve(file, symbol.name) || hasMacroAttribute(symbol.attributes);
  }

  /** What the type has of that name wherever it is used: a variant, an inherent member, or one of std's. */
  own(type: Definition, name: string): Presence {
    return this.ownRivals.of(type, name, () => this.findOwn(type, name));
  }

  inherent(type: Definition, name: string): Presence {
    const impls = this.impls.forType(type).filter(({ trait }) => !trait);
    return strongest(impls.map((impl) => this.fromImpl(type, impl, name)));
  }

  private findOwn(type: Definition, name: string): Presence {
    const { variants, derives = [], attributes, name: typeName } = type.symbol;
    if (variants?.includes(name)) return "yes";
    const impls = [...this.impls.forType(type), ...this.looseIn(type.file)];
    return strongest([
      maybeIf(isBlanketMember(name) || hasMacroAttribute(attributes)),
      maybeIf(this.unseen.mayInvolve(type.file, name) || this.unseen.mayInvolve(type.file, typeName)),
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
    const isUntold = trait.isOpen || (trait.definitions.length === 0 && trait.externalPaths.length === 0);
    return strongest([presence, maybeIf(isUntold)]);
  }
}

function standardPresence(trait: string, name: string): Presence {
  const has = standardTraitHas(trait, name);
  return has ? "yes" : maybeIf(has === undefined);
}

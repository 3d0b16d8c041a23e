/** Everything else that `T::name` could mean. Rust tries variants, then inherent members, then every trait in scope. */
import type { Codebase } from "../../../src/analysis/codebase.js";
import { scopeMembers, type Definition } from "../../../src/analysis/names/definitions.js";
import { implsOf, type Impl, type Impls } from "../../../src/analysis/names/impls.js";
import { onlyDefinition } from "../../../src/analysis/names/resolution.js";
import { append } from "../../../src/analysis/names/scope.js";
import { STANDARD_CRATES } from "../imports/known-names.js";
import { hasMacroAttribute, isBlanketMember, standardTraitHas } from "./standard-members.js";
import type { UnseenCode } from "./unseen-code.js";

/** Whether something is there: certainly not, perhaps, or certainly. */
export type Presence = "no" | "maybe" | "yes";

export function strongest(answers: readonly Presence[]): Presence {
  if (answers.includes("yes")) return "yes";
  return answers.includes("maybe") ? "maybe" : "no";
}

const maybeIf = (condition: boolean): Presence => (condition ? "maybe" : "no");

export function hasMember({ children }: Definition, name: string): boolean {
  return scopeMembers(children).some(({ symbol }) => symbol.name === name && ["fn", "const"].includes(symbol.kind));
}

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

export class Rivals {
  private readonly impls: Impls;
  private readonly loose = new Map<object, Impl[]>();
  private readonly ownRivals = new Map<Definition, Map<string, Presence>>();

  constructor(
    codebase: Codebase,
    private readonly unseen: UnseenCode,
  ) {
    this.impls = codebase.shared(implsOf);
    for (const impl of this.impls.all) {
      // What a macro declares counts only where the macro is called.
      if (mayBeForAnything(impl) && !impl.definition.symbol.inMacro)
        append(this.loose, unseen.unitOf(impl.definition.file), impl);
    }
  }

  /** The impls of a trait that may apply to a type. */
  implsFor(type: Definition, trait: Definition): Impl[] {
    const mayBeOfTrait = ({ trait: meant }: Impl): boolean =>
      meant !== undefined && (meant.definitions.includes(trait) || meant.isOpen);
    const loose = new Set([type, trait].flatMap(({ file }) => this.loose.get(this.unseen.unitOf(file)) ?? []));
    return [...new Set([...this.impls.forType(type), ...loose])].filter(mayBeOfTrait);
  }

  isCertainlyFor(type: Definition, impl: Impl): boolean {
    return onlyDefinition(impl.type) === type && isByValue(impl.definition) && !impl.definition.symbol.inMacro;
  }

  /** Whether another trait gives the type a member of this name, once that trait is in scope. */
  fromTrait(type: Definition, trait: Definition, name: string): Presence {
    if (!hasMember(trait, name) && !holdsMacroCall(trait)) return "no";
    const impls = this.implsFor(type, trait);
    if (impls.some((impl) => this.isCertainlyFor(type, impl) && impl.trait?.status === "local")) return "yes";
    const isUnseen = [type, trait].some(({ file }) => this.unseen.mayInvolve(file, trait.symbol.name));
    return maybeIf(impls.length > 0 || isUnseen || hasMacroAttribute(trait.symbol.attributes));
  }

  /** What the type has of that name wherever it is used: a variant, an inherent member, or one of std's. */
  own(type: Definition, name: string): Presence {
    const known = this.ownRivals.get(type) ?? new Map<string, Presence>();
    const presence = known.get(name) ?? this.findOwn(type, name);
    this.ownRivals.set(type, known.set(name, presence));
    return presence;
  }

  inherent(type: Definition, name: string): Presence {
    const impls = this.impls.forType(type).filter(({ trait }) => !trait);
    return strongest(impls.map((impl) => this.fromImpl(type, impl, name)));
  }

  private findOwn(type: Definition, name: string): Presence {
    const { variants, derives = [], attributes, name: typeName } = type.symbol;
    if (variants?.includes(name)) return "yes";
    const impls = [...this.impls.forType(type), ...(this.loose.get(this.unseen.unitOf(type.file)) ?? [])];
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

/** Decides whether `T::name` means what `<T as Trait>::name` does. */
import type { Codebase, CodebaseFile } from "../codebase.js";
import type { Definition } from "../names/definitions.js";
import { isFound, onlyDefinition, type Resolution } from "../names/resolution.js";
import { resolverOf, type Resolver } from "../names/resolver.js";
import { MAX_VIEWS } from "../names/scopes.js";
import { hasMacroAttribute } from "../std/attributes.js";
import { isStandard } from "../std/types.js";
import { vstdMembersOf, withoutVstdGuesses } from "../std/vstd.js";
import { isByValue, typeArguments, typePaths } from "../types/type-refs.js";
import { Candidates, hasMember, strongest, type Presence } from "./candidates.js";
import { hiddenItemsOf, type HiddenItems } from "./hidden-items.js";
import { traitScopesOf, type TraitScopes, type VisibleTraits } from "./in-scope.js";

/** A `<T as Trait>::name` in an expression or pattern. */
export interface QualifiedMember {
  readonly start: number;
  readonly name: string;
  /** Empty for a reference, slice, tuple and the like. */
  readonly typePath: readonly string[];
  /** The names and `_`s among the type's arguments. */
  readonly typeWords: readonly string[];
  readonly hasTypeArguments: boolean;
  readonly traitPath: readonly string[];
  readonly traitWords: readonly string[];
  /** Whether a `where` clause around it bounds something other than a type parameter. */
  readonly isUnderBounds: boolean;
}

/** `redundant` is proved, and so is `needed` as far as the sources go. */
export type Necessity = "redundant" | "unknown" | "needed";

const NECESSITIES: Record<Presence, Necessity> = { no: "redundant", maybe: "unknown", yes: "needed" };
const DATA_KINDS = ["struct", "enum", "union"];

interface Context {
  readonly file: CodebaseFile;
  readonly site: QualifiedMember;
  /** The impl or trait that the site is in. Its trait is in scope there. */
  readonly owner: Definition | undefined;
  /** For each module that the file is, what its scopes see. */
  readonly views: readonly (readonly VisibleTraits[])[];
}

export class Qualifiers {
  private readonly resolver: Resolver;
  private readonly hidden: HiddenItems;
  private readonly candidates: Candidates;
  private readonly inScope: TraitScopes;
  private readonly known = new Map<QualifiedMember, Necessity>();
  /** The answers of `followsFromType`. */
  private readonly following = new Map<Definition, boolean>();

  constructor(codebase: Codebase) {
    this.resolver = codebase.shared(resolverOf);
    this.hidden = codebase.shared(hiddenItemsOf);
    this.candidates = new Candidates(codebase);
    this.inScope = codebase.shared(traitScopesOf);
  }

  /** The impl or trait around an offset. */
  ownerAt(file: CodebaseFile, offset: number): Definition | undefined {
    let owner = this.resolver.definitions.at(file, offset);
    while (owner && owner.symbol.kind !== "impl" && owner.symbol.kind !== "trait") owner = owner.parent;
    return owner;
  }

  necessityOf(file: CodebaseFile, site: QualifiedMember): Necessity {
    const necessity = this.known.get(site) ?? this.judge(file, site);
    this.known.set(site, necessity);
    return necessity;
  }

  private judge(file: CodebaseFile, site: QualifiedMember): Necessity {
    const views = this.resolver.scopesAt(file, site.start).map((scope) => this.inScope.around(scope));
    const context = { file, site, views, owner: this.ownerAt(file, site.start) };
    const [typeMeant, traitMeant] = [this.typeOf(context), this.resolve(context, site.traitPath)];
    const [type, trait] = [typeMeant && onlyDefinition(typeMeant), onlyDefinition(traitMeant)];
    if (typeMeant?.generic) return this.ofParameter(context, typeMeant.generic, traitMeant);
    if (this.isOutOfScope(context, traitMeant)) return "needed";
    if (!type || !trait || !DATA_KINDS.includes(type.symbol.kind)) return this.ofExternal(context, trait);

    const isOwn = [type, trait].every((each) => this.hidden.packageOf(each.file) === this.hidden.packageOf(file));
    const isPlain = isOwn && hasMember(trait, site.name) && !hasMacroAttribute(trait.symbol.attributes);
    return NECESSITIES[
      strongest([
        isPlain && this.isCertainlyInScope(context, trait) && !this.mayComeFromOutside(context) ? "no" : "maybe",
        this.lostInformation(context, type, trait),
        this.candidates.own(type, site.name),
        this.fromOtherTraits(context, type, trait),
      ])
    ];
  }

  private resolve({ file, site }: Context, path: readonly string[]): Resolution {
    return this.resolver.resolve(file, site.start, path, "type");
  }

  /** An alias is not followed, since it may stand for a reference, and the resolver looks through those. */
  private typeOf(context: Context): Resolution | undefined {
    const { site, owner } = context;
    if (site.typePath.length === 0) return undefined;
    if (site.typePath.join() !== "Self") return this.resolve(context, site.typePath);
    if (owner?.symbol.kind !== "impl" || !owner.symbol.type || !isByValue(owner.symbol.type)) return undefined;
    return this.resolver.resolve(owner.file, owner.symbol.nameStart, owner.symbol.type.path, "type");
  }

  /** A parameter's bounds are searched whether or not they are in scope. */
  private ofParameter(
    context: Context,
    { parameter }: NonNullable<Resolution["generic"]>,
    trait: Resolution,
  ): Necessity {
    const suppliers = parameter.bounds.filter(({ path }) => {
      const { definitions } = this.resolve(context, path);
      return (
        path.at(-1) === context.site.traitPath.at(-1) || definitions.some((each) => hasMember(each, context.site.name))
      );
    });
    if (suppliers.length === 0) return this.isOutOfScope(context, trait) ? "needed" : "unknown";
    return new Set(suppliers.map(({ text }) => text)).size > 1 ? "needed" : "unknown";
  }

  /** The type or the trait is another crate's, or cannot be resolved. */
  private ofExternal(context: Context, trait: Definition | undefined): Necessity {
    const { typeWords, traitWords, typePath, name } = context.site;
    const choosesImpl = !trait && traitWords.some((word) => word !== "_" && !typeWords.includes(word));
    const meant = typePath.length > 0 ? this.resolver.followAliases(this.resolve(context, typePath)) : undefined;
    const type = meant && onlyDefinition(meant);
    if (choosesImpl) return "needed";
    if (!type) return "unknown";
    const ownCandidate = trait ? this.candidates.own(type, name) : this.candidates.inherent(type, name);
    return strongest([ownCandidate, this.fromOtherTraits(context, type, trait)]) === "yes" ? "needed" : "unknown";
  }

  private ownerTrait({ owner }: Context): Resolution | undefined {
    const path = owner?.symbol.kind === "trait" ? [owner.symbol.name] : owner?.symbol.target?.path;
    return owner && path && this.resolver.resolve(owner.file, owner.symbol.nameStart, path, "type");
  }

  private isOutOfScope(context: Context, meant: Resolution): boolean {
    const { traitPath } = context.site;
    if (traitPath.length === 1) return false;
    const trait = onlyDefinition(meant);
    if (trait) {
      const isSeen = (view: readonly VisibleTraits[]): boolean => view.some(({ traits }) => traits.has(trait));
      return !context.views.every(isSeen) && !this.ownerTrait(context)?.definitions.includes(trait);
    }
    const byName = this.resolve(context, traitPath.slice(-1));
    const within = ({ externalPaths }: Resolution): string | undefined => externalPaths[0]?.slice(1).join();
    return !isFound(byName) || within(byName) !== within(meant);
  }

  private isCertainlyInScope({ site, views }: Context, trait: Definition): boolean {
    return site.traitPath.length === 1 || views.every((view) => view.some(({ certain }) => certain.has(trait)));
  }

  private mayComeFromOutside(context: Context): boolean {
    const { file, site, views } = context;
    const current = this.ownerTrait(context);
    const isKnown = (trait: Resolution): boolean =>
      trait.status === "local" ||
      isStandard(withoutVstdGuesses(trait)) ||
      vstdMembersOf(trait)?.includes(site.name) === false;
    return (
      views.some((view) => view.some(({ hasUnknown, vstdMembers }) => hasUnknown || vstdMembers.has(site.name))) ||
      (current !== undefined && !isKnown(current)) ||
      site.isUnderBounds ||
      this.hidden.mayBindInCode(file) ||
      this.resolver.tree.modulesOf(file).length > MAX_VIEWS
    );
  }

  private fromOtherTraits(context: Context, type: Definition, trait: Definition | undefined): Presence {
    const current = this.ownerTrait(context)?.definitions ?? [];
    const isInScope = (other: Definition): boolean =>
      current.includes(other) || context.views.some((view) => view.some(({ traits }) => traits.has(other)));
    const answers: Presence[] = [];
    this.candidates.traitsWith(type, context.site.name).forEach((presence, other) => {
      if (other !== trait && isInScope(other)) answers.push(presence);
    });
    return strongest(answers);
  }

  /** Whether the long form says something about generic arguments that the compiler could not work out again. */
  private lostInformation({ site }: Context, type: Definition, trait: Definition): Presence {
    // In a type, missing arguments take their defaults; in `T::name` they are inferred.
    if (type.symbol.generics?.length && !site.hasTypeArguments && site.typePath.join() !== "Self") return "yes";
    const impls = this.candidates.implsFor(type, trait);
    const [impl] = impls;
    const isGeneric = Boolean(trait.symbol.generics?.length);
    const certain = impls.filter((each) => this.candidates.isCertainlyFor(type, each));
    if (isGeneric && certain.length > 1) return "yes";
    if (!impl?.trait || impls.length > 1 || certain.length === 0 || onlyDefinition(impl.trait) !== trait)
      return "maybe";
    if (!isGeneric) return "no";
    const follows = this.following.get(impl.definition) ?? followsFromType(impl.definition);
    this.following.set(impl.definition, follows);
    if (!follows) return "yes";
    return site.typeWords.includes("_") || this.hidden.mayInvolve(trait.file, trait.symbol.name) ? "maybe" : "no";
  }
}

/** Whether each parameter among an impl's trait arguments is also one of its type's own arguments. */
function followsFromType({ symbol: { generics = [], type, target } }: Definition): boolean {
  const fixed = new Set(type && typeArguments(type));
  const mentioned = new Set(typePaths(target?.text ?? "").map(({ segments }) => segments[0]?.name));
  return generics.every(({ name }) => fixed.has(name) || !mentioned.has(name));
}

/** Use through `codebase.shared(qualifiersOf)`. It needs `codeMacrosFact`. */
export function qualifiersOf(codebase: Codebase): Qualifiers {
  return new Qualifiers(codebase);
}

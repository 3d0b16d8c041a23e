/** Decides whether `T::name` means what `<T as Trait>::name` does. */
import {
  MAX_VIEWS,
  hasMacroAttribute,
  isFound,
  lex,
  onlyDefinition,
  resolverOf,
  type Codebase,
  type CodebaseFile,
  type Definition,
  type Resolution,
  type Resolver,
} from "../../../../src/rule-api.js";
import { Rivals, hasMember, isByValue, strongest, type Presence } from "./rivals.js";
import { argumentsOf, type UfcsSite } from "./sites.js";
import { TraitsInScope, isStandard, type Visible } from "./traits-in-scope.js";
import { UnseenCode } from "./unseen-code.js";

/** `redundant` is proved, and so is `needed` as far as the sources go. */
export type Verdict = "redundant" | "unknown" | "needed";

const VERDICTS: Record<Presence, Verdict> = { no: "redundant", maybe: "unknown", yes: "needed" };
const DATA_KINDS = ["struct", "enum", "union"];

interface Place {
  readonly file: CodebaseFile;
  readonly site: UfcsSite;
  /** The impl or trait that the site is in. Its trait is in scope there. */
  readonly owner: Definition | undefined;
  /** For each module that the file is, what its scopes see. */
  readonly views: readonly (readonly Visible[])[];
}

export class Verdicts {
  private readonly resolver: Resolver;
  private readonly unseen: UnseenCode;
  private readonly rivals: Rivals;
  private readonly inScope: TraitsInScope;
  private readonly known = new Map<UfcsSite, Verdict>();
  /** The answers of `followsFromType`. */
  private readonly following = new Map<Definition, boolean>();

  constructor(codebase: Codebase) {
    this.resolver = codebase.shared(resolverOf);
    this.unseen = new UnseenCode(codebase);
    this.rivals = new Rivals(codebase, this.unseen);
    this.inScope = new TraitsInScope(this.resolver);
  }

  ownerAt(file: CodebaseFile, offset: number): Definition | undefined {
    let owner = this.resolver.definitions.at(file, offset);
    while (owner && owner.symbol.kind !== "impl" && owner.symbol.kind !== "trait") owner = owner.parent;
    return owner;
  }

  of(file: CodebaseFile, site: UfcsSite): Verdict {
    const verdict = this.known.get(site) ?? this.judge(file, site);
    this.known.set(site, verdict);
    return verdict;
  }

  private judge(file: CodebaseFile, site: UfcsSite): Verdict {
    const views = this.resolver.scopesAt(file, site.start).map((scope) => this.inScope.around(scope));
    const place = { file, site, views, owner: this.ownerAt(file, site.start) };
    const [typeMeant, traitMeant] = [this.typeOf(place), this.resolve(place, site.traitPath)];
    const [type, trait] = [typeMeant && onlyDefinition(typeMeant), onlyDefinition(traitMeant)];
    if (typeMeant?.generic) return this.ofParameter(place, typeMeant.generic, traitMeant);
    if (this.isOutOfScope(place, traitMeant)) return "needed";
    if (!type || !trait || !DATA_KINDS.includes(type.symbol.kind)) return this.ofOutsider(place, trait);

    const isOwn = [type, trait].every((each) => this.unseen.unitOf(each.file) === this.unseen.unitOf(file));
    const isPlain = isOwn && hasMember(trait, site.name) && !hasMacroAttribute(trait.symbol.attributes);
    return VERDICTS[
      strongest([
        isPlain && this.isCertainlyInScope(place, trait) && !this.seesUnknownTraits(place) ? "no" : "maybe",
        this.lostInformation(place, type, trait),
        this.rivals.own(type, site.name),
        this.fromOtherTraits(place, type, trait),
      ])
    ];
  }

  private resolve({ file, site }: Place, path: readonly string[]): Resolution {
    return this.resolver.resolve(file, site.start, path, "type");
  }

  /** An alias is not followed, since it may stand for a reference, and the resolver looks through those. */
  private typeOf(place: Place): Resolution | undefined {
    const { site, owner } = place;
    if (site.typePath.length === 0) return undefined;
    if (site.typePath.join() !== "Self") return this.resolve(place, site.typePath);
    if (owner?.symbol.kind !== "impl" || !isByValue(owner)) return undefined;
    return this.resolver.resolve(owner.file, owner.symbol.nameStart, owner.symbol.type?.path ?? [], "type");
  }

  /** A parameter's bounds are searched whether or not they are in scope. */
  private ofParameter(place: Place, { parameter }: NonNullable<Resolution["generic"]>, trait: Resolution): Verdict {
    const suppliers = parameter.bounds.filter(({ path }) => {
      const { definitions } = this.resolve(place, path);
      return (
        path.at(-1) === place.site.traitPath.at(-1) || definitions.some((each) => hasMember(each, place.site.name))
      );
    });
    if (suppliers.length === 0) return this.isOutOfScope(place, trait) ? "needed" : "unknown";
    return new Set(suppliers.map(({ text }) => text)).size > 1 ? "needed" : "unknown";
  }

  /** The type or the trait is another crate's, or cannot be told. */
  private ofOutsider(place: Place, trait: Definition | undefined): Verdict {
    const { typeWords, traitWords, typePath, name } = place.site;
    const choosesImpl = !trait && traitWords.some((word) => word !== "_" && !typeWords.includes(word));
    const meant = typePath.length > 0 ? this.resolver.followAliases(this.resolve(place, typePath)) : undefined;
    const type = meant && onlyDefinition(meant);
    if (choosesImpl) return "needed";
    if (!type) return "unknown";
    const ownRival = trait ? this.rivals.own(type, name) : this.rivals.inherent(type, name);
    return strongest([ownRival, this.fromOtherTraits(place, type, trait)]) === "yes" ? "needed" : "unknown";
  }

  private ownerTrait({ owner }: Place): Resolution | undefined {
    const path = owner?.symbol.kind === "trait" ? [owner.symbol.name] : owner?.symbol.target?.path;
    return owner && path && this.resolver.resolve(owner.file, owner.symbol.nameStart, path, "type");
  }

  private isOutOfScope(place: Place, meant: Resolution): boolean {
    const { traitPath } = place.site;
    if (traitPath.length === 1) return false;
    const trait = onlyDefinition(meant);
    if (trait) {
      const isSeen = (view: readonly Visible[]): boolean => view.some(({ traits }) => traits.has(trait));
      return !place.views.every(isSeen) && !this.ownerTrait(place)?.definitions.includes(trait);
    }
    const byName = this.resolve(place, traitPath.slice(-1));
    const within = ({ externalPaths }: Resolution): string | undefined => externalPaths[0]?.slice(1).join();
    return !isFound(byName) || within(byName) !== within(meant);
  }

  private isCertainlyInScope({ site, views }: Place, trait: Definition): boolean {
    return site.traitPath.length === 1 || views.every((view) => view.some(({ certain }) => certain.has(trait)));
  }

  private seesUnknownTraits(place: Place): boolean {
    const { file, site, views } = place;
    const current = this.ownerTrait(place);
    return (
      views.some((view) => view.some(({ hasUnknown }) => hasUnknown)) ||
      (current !== undefined && current.status !== "local" && !isStandard(current)) ||
      site.isUnderBounds ||
      this.unseen.mayImport(file) ||
      this.resolver.tree.modulesOf(file).length > MAX_VIEWS
    );
  }

  private fromOtherTraits(place: Place, type: Definition, trait: Definition | undefined): Presence {
    const current = this.ownerTrait(place)?.definitions ?? [];
    const isInScope = (other: Definition): boolean =>
      current.includes(other) || place.views.some((view) => view.some(({ traits }) => traits.has(other)));
    const answers: Presence[] = [];
    this.rivals.suppliers(type, place.site.name).forEach((presence, other) => {
      if (other !== trait && isInScope(other)) answers.push(presence);
    });
    return strongest(answers);
  }

  /** Whether the long form says something about generic arguments that the compiler could not work out again. */
  private lostInformation({ site }: Place, type: Definition, trait: Definition): Presence {
    // In a type, missing arguments take their defaults; in `T::name` they are inferred.
    if (type.symbol.generics?.length && !site.hasTypeArguments && site.typePath.join() !== "Self") return "yes";
    const impls = this.rivals.implsFor(type, trait);
    const [impl] = impls;
    const isGeneric = Boolean(trait.symbol.generics?.length);
    const certain = impls.filter((each) => this.rivals.isCertainlyFor(type, each));
    if (isGeneric && certain.length > 1) return "yes";
    if (!impl?.trait || impls.length > 1 || certain.length === 0 || onlyDefinition(impl.trait) !== trait)
      return "maybe";
    if (!isGeneric) return "no";
    const follows = this.following.get(impl.definition) ?? followsFromType(impl.definition);
    this.following.set(impl.definition, follows);
    if (!follows) return "yes";
    return site.typeWords.includes("_") || this.unseen.mayInvolve(trait.file, trait.symbol.name) ? "maybe" : "no";
  }
}

/** Whether each parameter among an impl's trait arguments is also one of its type's own arguments. */
function followsFromType({ symbol: { generics = [], type, target } }: Definition): boolean {
  const [typeTokens, traitTokens] = [lex(type?.text ?? ""), lex(target?.text ?? "")];
  const typeArguments = argumentsOf(typeTokens, { first: 0, last: typeTokens.count - 1 });
  const fixed = new Set(typeArguments.map((argument) => typeTokens.canonical(argument)));
  const mentioned = new Set(Array.from({ length: traitTokens.count }, (_, index) => traitTokens.name(index)));
  return generics.every(({ name }) => fixed.has(name) || !mentioned.has(name));
}

/** Use through `codebase.shared(verdictsOf)`. */
export function verdictsOf(codebase: Codebase): Verdicts {
  return new Verdicts(codebase);
}

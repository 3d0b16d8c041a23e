/** Where a call by path leads, and what it gives. */
import type { Definition } from "../names/definitions.js";
import { NOT_FOUND, type Resolution } from "../names/resolution.js";
import { NO_CALLEES, callees, certainly, doubted, merged, possibly, withOutside, type Callees } from "./call.js";
import { WRAPPING_CALLS, isFamiliar } from "../std/library.js";
import { Memo } from "../../common/memo.js";
import { placeOf, type Place } from "./paths.js";
import type { Spelling } from "./spellings.js";
import type { Outcome, Targets } from "./targets.js";
import type { WrittenType } from "../types/written.js";
import { outside, type Type } from "../types/type.js";
import type { Usage } from "./usage.js";

export interface PathUse {
  readonly owner: Definition;
  readonly offset: number;
  readonly spelling: Spelling;
  readonly path: string;
  readonly usage: Usage;
  readonly isCall: boolean;
  readonly inMacroArguments: boolean;
  /** The type of the first argument. */
  readonly argument: Type | undefined;
}

/** Outside traits whose functions are often called by path, and then chosen by the first argument. */
const STANDARD_TRAITS = /^(?:Clone|PartialEq|PartialOrd|Ord|Hash|Iterator|IntoIterator|View|DeepView|Deref|ToString)$/;
const TYPE_PREFIX = /(?:^|:)(?:\p{Lu}\w*|\$\w+|[iuf]\d+|[iu]size|str|char|bool|int|nat)::[^:]+$/u;

/** What a path means in one place, and what came of its latest use there. */
interface Meaning {
  readonly resolution: Resolution;
  readonly use: PathUse;
  readonly outcome: Outcome;
  readonly dependsOnArgument: boolean;
}

export class PathCalls {
  private readonly known = new Memo<Place, Spelling, Meaning>();
  private argumentsRead = 0;

  constructor(private readonly targets: Targets) {}

  call(use: PathUse): Outcome {
    const { owner, offset, spelling, path } = use;
    if (path.startsWith("<")) return this.qualified(use, this.targets.types.parse(path));
    const place = owner.symbol.inMacro ? undefined : placeOf(owner, spelling.first);
    const row = place && this.known.row(place);
    const known = row?.get(spelling);
    if (known && isAnswered(use, known)) return known.outcome;
    const resolution = known?.resolution ?? this.targets.paths.resolveOnce(owner, offset, spelling.segments, "value");
    const readBefore = this.argumentsRead;
    const outcome = this.follow(use, resolution);
    row?.set(spelling, { resolution, use, outcome, dependsOnArgument: this.argumentsRead > readBefore });
    return outcome;
  }

  private argumentOf({ argument }: PathUse): Type | undefined {
    this.argumentsRead++;
    return argument;
  }

  private follow(use: PathUse, resolution: Resolution): Outcome {
    const { owner, path, usage } = use;
    const wrapper = resolution.definitions.length === 0 ? WRAPPING_CALLS.get(path) : undefined;
    if (wrapper !== undefined) {
      const through = path === usage.name ? NO_CALLEES : this.associated(use, resolution).callees;
      return { callees: through, type: outside(wrapper, this.argumentOf(use)) };
    }
    const isTypePrefixed = resolution.definitions.length === 0 && path !== usage.name && TYPE_PREFIX.test(path);
    if (resolution.rest.length > 0 || path === "Self" || isTypePrefixed) return this.associated(use, resolution);
    if (resolution.definitions.length > 0) return this.local(use, resolution);
    const assumed = this.specificationsOf(owner, resolution, usage);
    const leaves = use.isCall || resolution.status === "external";
    const known = leaves ? withOutside(assumed, outsidePaths(resolution, path)) : assumed;
    return { callees: merged(known, this.unresolved(use, resolution)), type: undefined };
  }

  private local(use: PathUse, resolution: Resolution): Outcome {
    const { definitions, status, externalPaths, isOpen } = resolution;
    const functions = definitions.filter(({ symbol }) => symbol.kind !== "struct");
    const written = merged(certainly(functions), this.specificationsOf(use.owner, resolution, use.usage));
    const isCertain = status === "local" || (definitions.length === 1 && externalPaths.length === 0 && !isOpen);
    const found = merged(isCertain ? written : doubted(written), this.unresolved(use, resolution));
    const only = isCertain && definitions.length === 1 ? definitions[0] : undefined;
    if (only?.symbol.kind === "struct")
      return { callees: found, type: { kind: "local", definition: only, args: [] }, signature: only };
    const givesValue = only && (use.isCall || only.symbol.kind !== "fn");
    return {
      callees: found,
      type: givesValue ? this.targets.types.seenFrom(only, undefined) : undefined,
      signature: only,
    };
  }

  /** What a path may mean beyond what the resolver found. */
  private unresolved(
    { owner, spelling, path, usage, isCall, inMacroArguments }: PathUse,
    resolution: Resolution,
  ): Callees {
    const isLost = resolution === NOT_FOUND && (isCall || path !== usage.name);
    // In a macro's definition a name means what it does where the macro is used.
    const isMovable = owner.symbol.kind === "macro-rules" || (owner.symbol.inMacro && resolution.status !== "local");
    const isFree = isMovable && spelling.first !== "crate";
    const mayNameMethod = inMacroArguments && !isCall && resolution.definitions.length === 0;
    if (!isLost && !isFree && !mayNameMethod && !resolution.isOpen) return NO_CALLEES;
    const { candidates } = this.targets.dispatcherFor(owner);
    const { possible } = candidates.guess(usage, mayNameMethod ? "all" : "free");
    const isUnknown = isLost || resolution.isOpen;
    const generators = isUnknown && isCall ? candidates.members.macroCallsNaming(usage.name) : [];
    return merged(callees([], possible, [], candidates.hasUnread && isUnknown), possibly(generators));
  }

  private specificationsOf(owner: Definition, { definitions, externalPaths }: Resolution, usage: Usage): Callees {
    const name = definitions[0]?.symbol.name ?? externalPaths[0]?.at(-1) ?? usage.name;
    let found = NO_CALLEES;
    for (const { definition, specifies } of this.targets.dispatcherFor(owner).candidates.members.specifying(name)) {
      const isInSameModule = (path: readonly string[]): boolean =>
        specifies.paths.some((other) => other.at(-2) === path.at(-2));
      if (definitions.some((each) => specifies.definitions.includes(each)) || externalPaths.some(isInSameModule)) {
        found = merged(found, certainly([definition]));
      } else if (definitions.length === 0 && specifies.definitions.length === 0) {
        // Outside crates re-export their functions under other paths.
        found = merged(found, possibly([definition]));
      }
    }
    return found;
  }

  private associated(use: PathUse, resolution: Resolution): Outcome {
    const { targets } = this;
    const { owner, offset, path, usage } = use;
    if (path === "Self") return { callees: NO_CALLEES, type: targets.types.selfIn(owner) };
    if (path === usage.name) return { callees: NO_CALLEES, type: targets.types.resolved(resolution, path, []) };
    const machines = resolution.definitions.filter(({ symbol }) => symbol.kind === "state-machine");
    if (machines.length > 0) return { callees: certainly(machines), type: undefined };
    const type = targets.types.named(owner, offset, path.slice(0, -usage.name.length - "::".length));
    if (type?.kind === "local" && type.definition.symbol.variants?.includes(usage.name))
      return { callees: NO_CALLEES, type };
    if (type?.kind === "implementor" && type.form === "dyn") return this.inTrait(use, type, this.argumentOf(use), true);
    const trait = type?.kind === "outside" && !isFamiliar(type.name) ? type.name : undefined;
    if (trait !== undefined && STANDARD_TRAITS.test(trait))
      return targets.method(owner, this.argumentOf(use), usage, true);
    const outcome = targets.method(owner, type, usage);
    const leaves = outcome.callees.outside.length > 0;
    const mayBeUnread =
      !type && resolution.isOpen && !resolution.generic && targets.dispatcherFor(owner).candidates.hasUnread;
    const found = leaves ? withOutside(outcome.callees, outsidePaths(resolution, path), mayBeUnread) : outcome.callees;
    if (trait === undefined) return { ...outcome, callees: found };
    const implementations = targets.dispatcherFor(owner).candidates.members.ofOutsideTrait(trait, usage.name);
    const isTrait = implementations.length > 0 || trait === "Default" || trait === "From";
    const all = merged(found, possibly(implementations));
    return isTrait ? { callees: all, type: undefined } : { ...outcome, callees: all };
  }

  /** `self` is the implementing type; where `isArgument`, only if the function takes a receiver. */
  private inTrait({ owner, usage }: PathUse, trait: Type, self: Type | undefined, isArgument: boolean): Outcome {
    const dispatcher = this.targets.dispatcherFor(owner, self);
    const { callees: general, signature } = dispatcher.find(trait, usage);
    const implementor = isArgument && signature?.symbol.receiver === undefined ? undefined : self;
    const exact = signature && dispatcher.implementationFor(implementor, signature, usage);
    const type =
      signature && this.targets.types.seenFrom(exact ?? signature, exact || !isArgument ? implementor : undefined);
    return { callees: exact ? certainly([exact]) : general, type, signature: exact ?? signature, self: implementor };
  }

  private qualified(use: PathUse, { path, qualifier }: WrittenType): Outcome {
    const { targets } = this;
    const { owner, offset, usage } = use;
    const self = qualifier && path.length === 1 ? targets.types.written(owner, offset, qualifier.type) : undefined;
    const trait = qualifier?.trait && targets.types.written(owner, offset, qualifier.trait);
    if (trait?.kind === "implementor") return this.inTrait(use, trait, self, false);
    return targets.method(owner, self, usage, qualifier?.trait !== undefined);
  }
}

function isAnswered(
  { usage, isCall, inMacroArguments, argument }: PathUse,
  { use, dependsOnArgument }: Meaning,
): boolean {
  const isSameWay = use.usage === usage && use.isCall === isCall && use.inMacroArguments === inMacroArguments;
  return isSameWay && (!dependsOnArgument || use.argument === argument);
}

function outsidePaths({ status, externalPaths }: Resolution, written: string): string[] {
  return status === "external" ? externalPaths.map((path) => path.join("::")) : [written];
}

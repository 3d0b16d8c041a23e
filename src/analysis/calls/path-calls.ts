/** Where a call by path leads, and what it gives. */
import type { Definition } from "../names/definitions.js";
import { NOT_FOUND, type Resolution } from "../names/resolution.js";
import { NO_CALLEES, certainly, doubted, merged, possibly, type Callees } from "./call.js";
import type { DeclaredTypes } from "./declared-types.js";
import type { Dispatcher, Found } from "./dispatch.js";
import { CONSTRUCTORS, MACRO_TYPES, WRAPPING_CALLS, isFamiliar, libraryResult } from "./library.js";
import type { Usage } from "./members.js";
import { firstSegment, lastSegment, type Paths } from "./paths.js";
import { isConcrete, outside, type Type } from "./type.js";
import type { WrittenType } from "./type-syntax.js";

export interface Outcome {
  readonly callees: Callees;
  readonly type: Type | undefined;
}

export interface PathUse {
  readonly owner: Definition;
  readonly offset: number;
  readonly path: string;
  readonly usage: Usage;
  readonly isCall: boolean;
  readonly inMacroArguments: boolean;
  /** The type of the first argument. */
  readonly argument: Type | undefined;
}

/** Outside traits whose functions are often called by path, and then chosen by the first argument. */
const STANDARD_TRAITS = /^(?:Clone|PartialEq|PartialOrd|Ord|Hash|Iterator|IntoIterator|View|DeepView|Deref|ToString)$/;

export class PathCalls {
  constructor(
    private readonly paths: Paths,
    private readonly types: DeclaredTypes,
    private readonly dispatcherFor: (owner: Definition, type?: Type) => Dispatcher,
  ) {}

  method(owner: Definition, receiver: Type | undefined, usage: Usage, wantsType: boolean): Outcome {
    const found = this.dispatcherFor(owner, receiver).find(receiver, usage);
    return { callees: found.callees, type: wantsType ? this.resultOf(found, receiver, usage) : undefined };
  }

  private resultOf({ signature, self }: Found, receiver: Type | undefined, usage: Usage): Type | undefined {
    if (signature) return this.types.seenFrom(signature, self);
    if (usage.name === "clone") return receiver;
    if (!usage.isMethod) return isConcrete(self) && CONSTRUCTORS.has(usage.name) ? self : undefined;
    return self?.kind === "outside" ? libraryResult(self, usage.name) : undefined;
  }

  macro(owner: Definition, offset: number, path: string, argument: Type | undefined): Outcome {
    const name = lastSegment(path);
    const { status, definitions, isOpen } = this.paths.resolve(owner, offset, path, "macro");
    if (status === "local") return { callees: certainly(definitions), type: undefined };
    // Textual scope and `#[macro_use]` can bring in a macro that no path leads to.
    const candidates = status === "external" ? [] : this.dispatcherFor(owner).members.macrosNamed(name);
    const isOnlyChoice = candidates.length === 1 && !path.includes("::");
    const callees = isOnlyChoice ? certainly(candidates) : possibly(candidates);
    const made = candidates.length === 0 ? MACRO_TYPES.get(name) : undefined;
    return {
      callees: {
        ...callees,
        outside: isOnlyChoice ? [] : [path],
        isOpen: isOpen && this.dispatcherFor(owner).hasUnread,
      },
      type: made === undefined ? undefined : outside(made, name === "format" ? undefined : argument),
    };
  }

  call(use: PathUse): Outcome {
    const { owner, offset, path, usage, argument } = use;
    if (path.startsWith("<")) return this.qualified(use, this.types.parse(path));
    const resolution = this.paths.resolve(owner, offset, path, "value");
    const isAssociated = resolution.rest.length > 0 || firstSegment(path) === "Self";
    if (isAssociated || (resolution.definitions.length === 0 && isTypePrefixed(path))) {
      const wrapper = WRAPPING_CALLS.get(path);
      const outcome = this.associated(use, resolution);
      return wrapper !== undefined && !isAssociated ? { ...outcome, type: outside(wrapper, argument) } : outcome;
    }
    if (resolution.definitions.length > 0) return this.local(use, resolution);
    const wrapper = WRAPPING_CALLS.get(path);
    if (wrapper !== undefined || path === "None")
      return { callees: NO_CALLEES, type: outside(wrapper ?? "Option", argument) };
    const assumed = this.specificationsOf(owner, resolution, usage);
    const written = resolution.status === "external" ? resolution.externalPaths.map((each) => each.join("::")) : [path];
    const outsideCallees = use.isCall || resolution.status === "external" ? { ...assumed, outside: written } : assumed;
    return { callees: merged(outsideCallees, this.unresolved(use, resolution)), type: undefined };
  }

  private local(use: PathUse, resolution: Resolution): Outcome {
    const { definitions, status } = resolution;
    const functions = definitions.filter(({ symbol }) => symbol.kind !== "struct");
    const [first] = definitions;
    const assumed = this.specificationsOf(use.owner, resolution, use.usage);
    const written = merged(certainly(functions), assumed);
    const isCertain =
      status === "local" || (definitions.length === 1 && resolution.externalPaths.length === 0 && !resolution.isOpen);
    const callees = merged(isCertain ? written : doubted(written), this.unresolved(use, resolution));
    if (!first || !isCertain || definitions.length > 1) return { callees, type: undefined };
    if (first.symbol.kind === "struct") return { callees, type: { kind: "local", definition: first, args: [] } };
    return {
      callees,
      type: use.isCall || first.symbol.kind !== "fn" ? this.types.seenFrom(first, undefined) : undefined,
    };
  }

  /** What a path may mean beyond what the resolver found. */
  private unresolved({ owner, path, usage, isCall, inMacroArguments }: PathUse, resolution: Resolution): Callees {
    const dispatcher = this.dispatcherFor(owner);
    const isLost = resolution === NOT_FOUND && (isCall || path.includes("::"));
    // In a macro's definition a name means what it does where the macro is used.
    const isMovable = owner.symbol.kind === "macro-rules" || (owner.symbol.inMacro && resolution.status !== "local");
    const isFree = isMovable && firstSegment(path) !== "crate";
    const mayNameMethod = inMacroArguments && !isCall && resolution.definitions.length === 0;
    if (!isLost && !isFree && !mayNameMethod && !resolution.isOpen) return NO_CALLEES;
    const { possible } = dispatcher.guess(usage, mayNameMethod ? "all" : "free");
    return { ...NO_CALLEES, possible, isOpen: dispatcher.hasUnread && (isLost || resolution.isOpen) };
  }

  private specificationsOf(owner: Definition, { definitions, externalPaths }: Resolution, usage: Usage): Callees {
    let callees = NO_CALLEES;
    if (usage.context !== "exec") return callees;
    for (const { definition, specifies } of this.dispatcherFor(owner).members.named(
      definitions[0]?.symbol.name ?? externalPaths[0]?.at(-1) ?? usage.name,
    ).assumedFree) {
      const isSameModule = (path: readonly string[]): boolean =>
        specifies?.paths.some((other) => other.at(-2) === path.at(-2)) ?? false;
      if (definitions.some((each) => specifies?.definitions.includes(each)) || externalPaths.some(isSameModule)) {
        callees = merged(callees, certainly([definition]));
      } else if (definitions.length === 0 && specifies?.definitions.length === 0) {
        // Outside crates re-export their functions under other paths.
        callees = merged(callees, possibly([definition]));
      }
    }
    return callees;
  }

  private associated(use: PathUse, resolution: Resolution): Outcome {
    const { owner, offset, path, usage, argument } = use;
    const written = this.types.parse(path).path;
    const prefix = path === "Self" ? written : written.slice(0, -1);
    const variants = resolution.definitions[0]?.symbol.variants;
    if (prefix.length === 0) return { callees: NO_CALLEES, type: this.types.resolved(resolution, usage.name, []) };
    const type = this.types.written(owner, offset, { path: prefix, args: [] });
    if (path === "Self" || variants?.includes(usage.name)) return { callees: NO_CALLEES, type };
    const machines = resolution.definitions.filter(({ symbol }) => symbol.kind === "state-machine");
    const [machine] = machines;
    if (machine) return { callees: certainly(machines), type: undefined };
    if (type?.kind === "implementor" && !type.isSelf) return this.inTrait(use, type, argument);
    const mayBeTrait = type?.kind === "outside" && !isFamiliar(type.name);
    if (mayBeTrait && STANDARD_TRAITS.test(type.name)) return this.method(owner, argument, usage, true);
    const { callees, type: result } = this.method(owner, type, usage, true);
    const { externalPaths, status } = resolution;
    const outsidePaths = status === "external" ? externalPaths.map((each) => each.join("::")) : [path];
    const named = callees.outside.length > 0 ? { ...callees, outside: outsidePaths } : callees;
    if (!mayBeTrait) return { callees: named, type: result };
    const implementations = this.dispatcherFor(owner).members.ofOutsideTrait(type.name, usage.name);
    const isTrait = implementations.length > 0 || type.name === "Default" || type.name === "From";
    return { callees: merged(named, possibly(implementations)), type: isTrait ? undefined : result };
  }

  /** `Trait::f(x)`, where the first argument may show the implementing type. */
  private inTrait({ owner, usage }: PathUse, trait: Type, self: Type | undefined): Outcome {
    const dispatcher = this.dispatcherFor(owner, trait);
    const general = dispatcher.find(trait, usage);
    const declaration = general.signature;
    const exact =
      declaration?.symbol.receiver !== undefined ? dispatcher.implementationFor(self, declaration, usage) : undefined;
    const type = declaration && this.types.seenFrom(exact ?? declaration, exact ? self : undefined);
    return { callees: exact ? certainly([exact]) : general.callees, type };
  }

  private qualified(use: PathUse, { path, qualifier }: WrittenType): Outcome {
    const { owner, offset, usage } = use;
    const self = qualifier && path.length === 1 ? this.types.written(owner, offset, qualifier.type) : undefined;
    const trait = qualifier?.trait && this.types.written(owner, offset, qualifier.trait);
    const dispatcher = this.dispatcherFor(owner, self);
    if (!trait) return this.method(owner, self, usage, true);
    if (trait.kind !== "implementor") return { callees: dispatcher.ofAnyTrait(self, usage), type: undefined };
    const general = dispatcher.find(trait, usage);
    const exact = general.signature && dispatcher.implementationFor(self, general.signature, usage);
    const signature = exact ?? general.signature;
    return {
      callees: exact ? certainly([exact]) : general.callees,
      type: signature && this.types.seenFrom(signature, self),
    };
  }
}

const TYPE_PREFIX = /(?:^|:)(?:\p{Lu}\w*|\$\w+|[iuf]\d+|[iu]size|str|char|bool|int|nat)::[^:]+$/u;

function isTypePrefixed(path: string): boolean {
  return path.includes("::") && TYPE_PREFIX.test(path);
}

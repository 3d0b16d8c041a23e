/** Every impl, by the type and the trait that it is for. */
import { append } from "../../common/append.js";
import { ofNamesOnly, type Codebase } from "../codebase.js";
import { ByDefinition } from "./by-definition.js";
import { scopeMembers, type Definition } from "./definitions.js";
import { NOT_FOUND, type Resolution } from "./resolution.js";
import { resolverOf } from "./resolver.js";

export interface Impl {
  readonly definition: Definition;
  /** With aliases followed. `generic` is set for a blanket impl. */
  readonly type: Resolution;
  /** None for an inherent impl. */
  readonly trait: Resolution | undefined;
  readonly members: readonly Definition[];
}

export class Impls {
  readonly all: Impl[] = [];
  private readonly byDefinition: ByDefinition<Impl>;
  private readonly byType = new Map<Definition, Impl[]>();
  private readonly byTrait = new Map<Definition, Impl[]>();

  constructor(codebase: Codebase) {
    const resolver = codebase.shared(resolverOf);
    this.byDefinition = new ByDefinition(resolver.definitions);
    for (const definition of resolver.definitions.ofKind("impl")) {
      const { type, target } = definition.symbol;
      const impl: Impl = {
        definition,
        type: type ? resolver.resolveType(definition, type) : NOT_FOUND,
        trait: target && resolver.resolveType(definition, target),
        members: scopeMembers(definition.children),
      };
      this.all.push(impl);
      this.byDefinition.set(definition, impl);
      for (const candidate of impl.type.definitions) append(this.byType, candidate, impl);
      for (const candidate of impl.trait?.definitions ?? []) append(this.byTrait, candidate, impl);
    }
  }

  /** The impl that this `impl` item is. */
  of(definition: Definition | undefined): Impl | undefined {
    return definition && this.byDefinition.get(definition);
  }

  /** Those that may be for this type, by value or by reference. Check `type.status` where that must be certain. */
  forType(type: Definition): readonly Impl[] {
    return this.byType.get(type) ?? [];
  }

  ofTrait(trait: Definition): readonly Impl[] {
    return this.byTrait.get(trait) ?? [];
  }
}

/** Use through `codebase.shared(implsOf)`. */
export const implsOf = ofNamesOnly((codebase) => new Impls(codebase));

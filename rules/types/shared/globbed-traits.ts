/** The codebase's traits that a glob import brings into scope. */
import {
  isVisible,
  onlyDefinition,
  type Definition,
  type Import,
  type Resolver,
  type Scope,
} from "../../../src/rule-api.js";

interface Offer {
  readonly trait: Definition;
  /** The trait itself, or the `use` that passes it on. */
  readonly item: Definition;
  /** None for `use Trait as _`. */
  readonly name: string | undefined;
}

export class GlobbedTraits {
  private readonly offers = new Map<Scope, Offer[]>();

  constructor(
    private readonly resolver: Resolver,
    private readonly isWanted: (trait: Definition) => boolean,
  ) {}

  /** Through re-exports too. `visited` holds the scopes that earlier globs of the same scope have opened. */
  through(glob: Import, visited: Set<Scope>): Definition[] {
    const { lookup, scopes } = this.resolver;
    const importer = glob.scope;
    const traits: Definition[] = [];
    const pending = [glob];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const viewers = [importer.module, next.scope.module];
      for (const module of lookup.members.globTarget(next).modules) {
        const scope = scopes.of(module);
        if (visited.has(scope)) continue;
        visited.add(scope);
        const isSeen = ({ symbol }: Definition): boolean =>
          viewers.every((viewer) => isVisible(symbol.visibility, module, viewer));
        for (const { trait, item, name } of this.offersOf(scope)) {
          const isShadowed = name !== undefined && (importer.declared.has(name) || importer.imported.has(name));
          if (isSeen(item) && !isShadowed) traits.push(trait);
        }
        for (const further of scope.globs) if (isSeen(further.item)) pending.push(further);
      }
    }
    return traits;
  }

  private offersOf(scope: Scope): Offer[] {
    const known = this.offers.get(scope);
    if (known) return known;
    const offers: Offer[] = [];
    const offer = (trait: Definition | undefined, item: Definition, name?: string): void => {
      if (trait?.symbol.kind === "trait" && this.isWanted(trait)) offers.push({ trait, item, name });
    };
    const target = (entry: Import): Definition | undefined =>
      onlyDefinition(this.resolver.lookup.members.import(entry, "type"));
    for (const [name, items] of scope.declared) for (const item of items) offer(item, item, name);
    for (const [name, entries] of scope.imported) for (const entry of entries) offer(target(entry), entry.item, name);
    for (const entry of scope.unnamed) offer(target(entry), entry.item);
    this.offers.set(scope, offers);
    return offers;
  }
}

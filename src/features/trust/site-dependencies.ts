/** What the statement of each site names. The definitions are those of the expanded codebase. */
import type { Codebase } from "../../semantic/codebase.js";
import { dependenciesOf, type DependencySet } from "../../semantic/dependencies.js";
import type { Expansion } from "../../semantic/macros/expansion.js";
import type { Definition } from "../../semantic/names/definitions.js";
import { trustExpansionOf } from "./expansion.js";
import type { TrustSite } from "./model.js";
import { placeSites, type SiteCopy } from "./placed-sites.js";

type WrittenSite = Omit<TrustSite, "node">;

const keyOf = ({ path, start, kind }: WrittenSite): string => `${start} ${kind} ${path}`;

export class SiteDependencies {
  private readonly places: Map<string, readonly SiteCopy[]>;

  constructor(private readonly expansion: Expansion) {
    this.places = new Map(placeSites(expansion).map(({ site, path, places }) => [keyOf({ ...site, path }), places]));
  }

  /**
   * Only a claim has any. `Dependencies.closureOf` gives all that lies under them. Of a site that macros copy, only the
   * copies in the items that `counts` admits are read.
   */
  of(site: WrittenSite, counts: (owner: Definition) => boolean = () => true): DependencySet[] {
    if (site.weight !== "claim") return [];
    const dependencies = this.expansion.codebase.shared(dependenciesOf);
    const has = (role: string): boolean => site.statement.parts.some((part) => part.role === role);
    return (this.places.get(keyOf(site)) ?? []).flatMap((place) => {
      const { owner } = place;
      if (!("symbol" in owner) || !counts(owner)) return [];
      if (has("condition")) return [dependencies.ofCode(owner, place)];
      return [dependencies.of(owner), ...(has("assertion") ? [dependencies.ofAssertionAround(owner, place)] : [])];
    });
  }
}

/** Use through `codebase.shared(siteDependenciesOf)`, on the codebase as it is written. */
export function siteDependenciesOf(codebase: Codebase): SiteDependencies {
  return new SiteDependencies(codebase.shared(trustExpansionOf));
}

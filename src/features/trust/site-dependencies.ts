/** What the statement of each site names. The definitions are those of the expanded codebase. */
import type { Codebase } from "../../semantic/codebase.js";
import { dependenciesOf, type DependencySet, type Named } from "../../semantic/dependencies.js";
import type { Expansion } from "../../semantic/macros/expansion.js";
import type { Definition } from "../../semantic/names/definitions.js";
import type { SiteRecord } from "../holes/records.js";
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
    return (this.places.get(keyOf(site)) ?? []).flatMap(({ owner, start, end }) =>
      "symbol" in owner && counts(owner) ? namedBySite(this.expansion.codebase, { ...site, start, end }, owner) : [],
    );
  }
}

/** The same for a site whose range is in the expanded codebase. */
export function namedBySite(expanded: Codebase, site: SiteRecord, owner: Definition): Named[] {
  if (site.weight !== "claim") return [];
  const dependencies = expanded.shared(dependenciesOf);
  const has = (role: string): boolean => site.statement.parts.some((part) => part.role === role);
  if (has("condition")) return [dependencies.ofCode(owner, site)];
  return [dependencies.of(owner), ...(has("assertion") ? [dependencies.ofAssertionAround(owner, site)] : [])];
}

/** Use through `codebase.shared(siteDependenciesOf)`, on the codebase as it is written. */
export function siteDependenciesOf(codebase: Codebase): SiteDependencies {
  return new SiteDependencies(codebase.shared(trustExpansionOf));
}

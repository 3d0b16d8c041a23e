/** Which other crate a name means in a crate. */
import type { Libraries } from "./libraries.js";
import type { Crate, ModuleTree } from "./module-tree.js";
import { AMBIENT_CRATES } from "../std/prelude.js";
import { UNKNOWN, external, local, type Resolution } from "./resolution.js";
import type { Scopes } from "./scopes.js";

/** With a library's name after it, this is what `$crate` expands to in other crates. They need not depend on it directly. */
export const DEFINING_CRATE_PREFIX = "__crate_";

export class OtherCrates {
  private readonly libraries: Libraries;
  private readonly known = new Map<Crate, Map<string, Resolution | null>>();

  constructor(
    tree: ModuleTree,
    private readonly scopes: Scopes,
  ) {
    this.libraries = tree.libraries;
  }

  named(from: Crate, name: string): Resolution | undefined {
    let known = this.known.get(from);
    if (!known) this.known.set(from, (known = new Map<string, Resolution | null>()));
    let found = known.get(name);
    if (found === undefined) known.set(name, (found = this.find(from, name) ?? null));
    return found ?? undefined;
  }

  private find(from: Crate, name: string): Resolution | undefined {
    const { cargo } = from;
    const { libraries } = this;
    const definer = name.startsWith(DEFINING_CRATE_PREFIX) && libraries.named(name.slice(DEFINING_CRATE_PREFIX.length));
    if (definer) return local([], [definer.root]);
    const dependency = cargo?.dependencies.find((each) =>
      each.isRenamed ? each.name === name : (libraries.of(each)?.name ?? each.name) === name,
    );
    const isOwn = cargo?.crateName === name && from.kind !== "lib";
    const isLinked =
      dependency !== undefined ||
      AMBIENT_CRATES.has(name) ||
      this.scopes.of(from.root).imported.get(name)?.[0]?.item.symbol.kind === "extern-crate";
    const library =
      (isOwn ? libraries.in(cargo.directory) : dependency && libraries.of(dependency)) ??
      (isLinked || !cargo || from.kind === "detached" ? libraries.named(name) : undefined);
    if (library && (library !== from || AMBIENT_CRATES.has(name))) return local([], [library.root]);
    if (dependency && libraries.isUnread(dependency)) return UNKNOWN;
    return isLinked ? external([name]) : undefined;
  }
}

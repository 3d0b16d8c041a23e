/** Which other crate a name means in a crate. */
import type { Crate, ModuleTree } from "./module-tree.js";
import { AMBIENT_CRATES } from "./prelude.js";
import { external, local, type Resolution } from "./resolution.js";
import type { Scopes } from "./scopes.js";

export class OtherCrates {
  private readonly libraries: Crate[];
  private readonly known = new Map<Crate, Map<string, Resolution | null>>();

  constructor(
    tree: ModuleTree,
    private readonly scopes: Scopes,
  ) {
    this.libraries = tree.crates.filter(({ kind }) => kind === "lib");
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
    const dependency = cargo?.dependencies.find((each) => each.name === name);
    const isOwn = cargo?.crateName === name && from.kind !== "lib";
    const directory = isOwn ? cargo.directory : dependency?.directory;
    const isLinked =
      dependency !== undefined ||
      AMBIENT_CRATES.has(name) ||
      this.scopes.of(from.root).imported.get(name)?.[0]?.item.symbol.kind === "extern-crate";
    const library =
      this.libraries.find((each) => directory !== undefined && each.cargo?.directory === directory) ??
      this.libraries.find((each) => each.name === name && (isLinked || !cargo || from.kind === "detached"));
    if (library && (library !== from || AMBIENT_CRATES.has(name))) return local([], [library.root]);
    return isLinked ? external([name]) : undefined;
  }
}

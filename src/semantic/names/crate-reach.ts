/** Which crates' items the code of a file can name: those of its own crates, and of their dependencies at any depth. */
import type { CodebaseFile } from "../codebase.js";
import { AMBIENT_CRATES } from "../std/prelude.js";
import type { Crate, ModuleTree } from "./module-tree.js";

/** Files of the same crates share one. `undefined` stands for all, where no manifest says otherwise. */
export type Reach = ReadonlySet<Crate> | undefined;

export class CrateReach {
  private readonly byFile = new Map<CodebaseFile, Reach>();
  private readonly byCrate = new Map<Crate, Reach>();

  constructor(private readonly tree: ModuleTree) {}

  of(file: CodebaseFile): Reach {
    if (this.byFile.has(file)) return this.byFile.get(file);
    const crates = [...new Set(this.tree.modulesOf(file).map(({ crate }) => crate))];
    const only = crates.length === 1 ? crates[0] : undefined;
    const isKnown = crates.every(({ cargo, kind }) => cargo && kind !== "detached");
    const reach = (only && this.byCrate.get(only)) ?? (isKnown ? this.withDependencies(crates) : undefined);
    if (only) this.byCrate.set(only, reach);
    this.byFile.set(file, reach);
    return reach;
  }

  /** A file that no target leads to may belong to any crate. */
  includes(reach: Reach, file: CodebaseFile): boolean {
    if (!reach) return true;
    return this.tree.modulesOf(file).some(({ crate }) => reach.has(crate) || !crate.cargo || crate.kind === "detached");
  }

  private withDependencies(roots: readonly Crate[]): Set<Crate> {
    const { libraries } = this.tree;
    const crates = new Set([...roots, ...[...AMBIENT_CRATES].flatMap((name) => libraries.named(name) ?? [])]);
    // A set's iterator also visits what is added on the way.
    for (const { cargo } of crates) {
      const used = cargo
        ? [libraries.in(cargo.directory), ...cargo.dependencies.map((each) => libraries.of(each))]
        : [];
      for (const library of used) if (library) crates.add(library);
    }
    return crates;
  }
}

/** The library crates that were read, by the ways in which other crates refer to them. */
import type { Dependency } from "../cargo-package.js";
import type { Crate } from "./module-tree.js";
import { AMBIENT_CRATES } from "../std/prelude.js";

export class Libraries {
  private readonly byName = new Map<string, Crate>();
  private readonly byPackage = new Map<string, Crate>();
  private readonly byDirectory = new Map<string, Crate>();

  /** Of two namesakes, the first counts. */
  constructor(crates: readonly Crate[]) {
    for (const crate of crates.filter(({ kind }) => kind === "lib").reverse()) {
      this.byName.set(crate.name, crate);
      if (!crate.cargo) continue;
      this.byPackage.set(crate.cargo.name, crate);
      this.byDirectory.set(crate.cargo.directory, crate);
    }
  }

  get isEmpty(): boolean {
    return this.byName.size === 0;
  }

  named(name: string): Crate | undefined {
    return this.byName.get(name);
  }

  in(directory: string): Crate | undefined {
    return this.byDirectory.get(directory);
  }

  of({ directory, package: name }: Dependency): Crate | undefined {
    const atPath = directory === undefined ? undefined : this.in(directory);
    return atPath ?? this.byPackage.get(name) ?? this.named(name.replaceAll("-", "_"));
  }

  /** Whether a dependency is part of the checkout, yet its source is missing. Verus's own crates count as outside. */
  isUnread(dependency: Dependency): boolean {
    return dependency.isAbsent && !AMBIENT_CRATES.has(dependency.name) && !this.of(dependency);
  }
}

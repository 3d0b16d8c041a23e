export type TargetKind = "lib" | "bin" | "test" | "bench" | "example" | "build";

/** A target that the manifest spells out. */
export interface DeclaredTarget {
  readonly kind: TargetKind;
  readonly name: string;
  /** Relative to the package's folder, where the manifest gives one. */
  readonly path: string | undefined;
}

export interface Dependency {
  /** As source code spells it. */
  readonly name: string;
  /** The folder of a path dependency. */
  readonly directory: string | undefined;
}

/** What a `Cargo.toml` says. Folders are relative to the working directory, like all paths. */
export interface CargoPackage {
  readonly directory: string;
  readonly manifestPath: string;
  readonly name: string;
  /** The library's name as source code spells it. */
  readonly crateName: string;
  /** Unknown where it is inherited from a workspace that cannot be found. */
  readonly edition: number | undefined;
  readonly targets: readonly DeclaredTarget[];
  /** The kinds for which cargo's own search for targets is switched off. */
  readonly withoutAutoTargets: readonly TargetKind[];
  readonly dependencies: readonly Dependency[];
}

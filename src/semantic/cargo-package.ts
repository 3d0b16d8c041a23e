import type { Range } from "../syntax/tokens.js";
import type { Directive } from "../syntax/waivers.js";

export type TargetKind = "lib" | "bin" | "test" | "bench" | "example" | "build";

/** A target that the manifest spells out. */
export interface DeclaredTarget {
  readonly kind: TargetKind;
  readonly name: string;
  /** Relative to the package's folder, where the manifest gives one. */
  readonly path: string | undefined;
}

export interface Dependency {
  /** As source code spells it, as far as the manifests at hand tell. */
  readonly name: string;
  readonly package: string;
  /** Whether the manifest chose the name. Otherwise it is that of the package's library. */
  readonly isRenamed: boolean;
  /** The folder of a path dependency, or of a `[patch]` that replaces it. */
  readonly directory: string | undefined;
  /** Where it stands in the manifest. */
  readonly keys: readonly string[];
  /** Set where that folder has no manifest. */
  readonly isAbsent: boolean;
}

/** `verify = false`, or vstd's `allow_panic` feature, at its place in the manifest. */
export interface TrustSetting extends Range {
  readonly name: "verify" | "allow_panic";
  /** The package's own feature that turns it on, if one must. */
  readonly feature?: string | undefined;
  readonly line: number;
  readonly column: number;
  readonly waiver: Directive | undefined;
}

/** What a `Cargo.toml` says. Folders are relative to the root, like all paths. */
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
  readonly trustSettings: readonly TrustSetting[];
}

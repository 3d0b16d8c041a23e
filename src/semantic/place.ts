import type { CargoPackage } from "./cargo-package.js";

/** Where a file stands in its project. */
export interface Place {
  /** The package of the nearest `Cargo.toml`. */
  readonly cargo: CargoPackage | undefined;
  /** Relative to that package's folder, or without one to the project root. */
  readonly packagePath: string;
  /** Relative to the project root: the folder of the configuration, or the working directory. Globs match this. */
  readonly projectPath: string;
}

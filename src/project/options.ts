import type { Selectors } from "../workspace/discover.js";

/** Which files a question is about, and how they are read. Without any of these, it is about all under the root. */
export interface SourceOptions extends Partial<Omit<Selectors, "mayBeEmpty">> {
  /** Globs of paths to leave out, beside those of the configuration. */
  readonly exclude?: readonly string[] | undefined;
  /** Whether exclusions apply to files that are named in `paths` too. */
  readonly forceExclude?: boolean | undefined;
  /** Only the files that are staged in git, as they are staged. */
  readonly staged?: boolean | undefined;
  /** The configuration file, in place of the nearest. */
  readonly config?: string | undefined;
  /** Whether to use no configuration file. */
  readonly isolated?: boolean | undefined;
  readonly preset?: string | undefined;
  /** Further macros that hold Verus items. */
  readonly wrappers?: readonly string[] | undefined;
  /** Further crates to read, such as vstd, for the questions that resolve names. */
  readonly with?: readonly string[] | undefined;
  /** With `false`, waivers in the source count for nothing, whatever the configuration says. */
  readonly waivers?: false | undefined;
  /** Threads to use. The default is one for each core. */
  readonly jobs?: number | undefined;
}

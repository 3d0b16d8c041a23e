/** The library's options. Each does what the command line's option of the same name does. */
import type { SiteKind, Weight } from "../features/holes/site.js";

export interface SourceOptions {
  /** Files and folders, relative to the project's root. Without any, all that is under the root. */
  readonly paths?: readonly string[];
  /** Globs of paths to leave out, beside those of the configuration. */
  readonly exclude?: readonly string[];
  /** The configuration file, in place of the nearest. */
  readonly config?: string;
  /** Whether to use no configuration file. */
  readonly isolated?: boolean;
  /** Further macros that hold Verus items. */
  readonly wrappers?: readonly string[];
  /** Threads to use for a large project. The default is one for each core. */
  readonly jobs?: number;
}

export interface ReviewOptions extends SourceOptions {
  /** Rules or groups to run in place of the configured ones. */
  readonly select?: readonly string[];
  readonly extendSelect?: readonly string[];
  readonly ignore?: readonly string[];
  /** The baseline to use in place of the configured one; `false` for none. */
  readonly baseline?: string | false;
  /** Whether waived and baselined findings are listed too. */
  readonly showSuppressed?: boolean;
}

export interface TrustOptions extends SourceOptions {
  /** The function whose assumptions are listed: `name`, `a::name` or `FILE:LINE`. */
  readonly of?: string;
  /** The folders of further crates to read, such as vstd's. */
  readonly with?: readonly string[];
  /** Only sites of these weights count. */
  readonly weights?: readonly Weight[];
  /** Only sites of these kinds count. */
  readonly kinds?: readonly SiteKind[];
}

/** Give `base`, or else one of `old` and `oldText` with one of `new` and `newText`. */
export interface VersionOptions extends SourceOptions {
  /** The git revision to compare the project with. `paths` then narrows what is compared. */
  readonly base?: string;
  /** Two files or two folders. */
  readonly old?: string;
  readonly new?: string;
  /** In place of a file. Against a file, a text is read as if it stood at that file's path. */
  readonly oldText?: string;
  readonly newText?: string;
  /** The kinds of change that pass. */
  readonly allow?: readonly string[];
}

export interface GuardOptions extends VersionOptions {
  /** The functions whose bodies are the solver's to write. */
  readonly task?: readonly string[];
  /** The items to leave out of the comparison. */
  readonly ignore?: readonly string[];
  /** Whether the old version's asserts are part of the claim. */
  readonly keepAsserts?: boolean;
}

export type DiffOptions = VersionOptions;

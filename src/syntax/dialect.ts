/** What a project adds to the language, as plain data that can go to a worker. */
import type { Rename } from "./renames.js";

export interface Dialect {
  /** Further macros that hold Verus items. */
  readonly wrappers: readonly string[];
  /** Comments that waive a hole, such as `accept hole`. */
  readonly waiverPhrases: readonly string[];
  /** Set where waivers in the source count for nothing. */
  readonly ignoresWaivers?: boolean | undefined;
  /** Functions and macros that are configured to count as `assume`. */
  readonly assumeWrappers?: readonly string[] | undefined;
  readonly vocabulary?: Vocabulary | undefined;
}

export const PLAIN_DIALECT: Dialect = { wrappers: [], waiverPhrases: [] };

/** What a file must know of its crate and that crate's path dependencies, for all of its trust sites to be found. */
export interface Vocabulary {
  /** Whether Verus looks at some code of the crate itself. */
  readonly isVerus: boolean;
  readonly renames: readonly Rename[];
  /** The lemmas that assume an argument, and the other functions that have their names. */
  readonly functions: readonly KnownFunction[];
  /** The `macro_rules!` macros that write a site. */
  readonly macros: readonly KnownMacro[];
}

export interface KnownFunction {
  readonly name: string;
  /** The segment before its name in a path: its module, type or trait. */
  readonly owner: string;
  /** With `self`. */
  readonly arity: number;
  readonly isMethod: boolean;
  /** The positions of the arguments that it assumes. Empty for a mere namesake. */
  readonly assumes: readonly number[];
}

export interface KnownMacro {
  readonly name: string;
  /** From `macro_rules` to the end of its rules. */
  readonly text: string;
}

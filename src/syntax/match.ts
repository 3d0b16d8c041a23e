/** What a query gives a rule. These name no type of tree-sitter's, which the library's users would then need too. */

export interface Capture {
  /** Equal for captures of one node. */
  readonly id: number;
  readonly startIndex: number;
  readonly endIndex: number;
}

/** The captures of one match, by name. A capture that repeats keeps its first node. */
export type Match = Readonly<Partial<Record<string, Capture>>>;

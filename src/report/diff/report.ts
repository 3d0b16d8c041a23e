import type { Problem } from "../../common/problem.js";
import type { Sources } from "../../engine/sources.js";
import type { TrustDiff } from "../../features/diff/model.js";

export interface DiffReport extends TrustDiff {
  /** Whether something may be trusted more, and was not allowed. */
  readonly failed: boolean;
  /** The new texts of the files in which that is so. */
  readonly sources: Sources;
  readonly fileCount: number;
  /** How many files the user's exclusions left out. */
  readonly excluded: number;
  readonly problems: readonly Problem[];
}

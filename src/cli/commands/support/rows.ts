/** The options that choose what gets a row in a table. */
import { UsageError } from "../../../common/problem.js";
import type { GroupOptions } from "../../../project/selection/groups.js";
import { FILE_GROUPINGS, type FileGrouping } from "../../../report/groups.js";

export const DEPTH_OPTION = {
  depth: { type: "number", requiresArg: true, describe: "With --by dir or module, fold deeper levels into this many" },
} as const;

interface RowArgs {
  readonly by?: string | undefined;
  readonly depth?: number | undefined;
  readonly repositories?: string | undefined;
}

/** A `--by` that is no grouping of files asks for the finest rows, which CSV has by default. */
export function groupOptionsOf({ by, depth, repositories }: RowArgs, format: string): GroupOptions {
  if (by !== undefined && (format === "short" || format === "dot"))
    throw new UsageError(`--by makes a table, which --format ${format} is not`);
  const usual: FileGrouping = repositories === undefined ? "dir" : "project";
  return { by: by === undefined && format === "markdown" ? usual : FILE_GROUPINGS.find((each) => each === by), depth };
}

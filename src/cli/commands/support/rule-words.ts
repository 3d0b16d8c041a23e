import { UsageError } from "../../../common/problem.js";
import type { Choice } from "../../../engine/catalog.js";
import type { FileSystem } from "../../../workspace/files/file-system.js";
import { commaList } from "./command.js";
import type { SelectionArgs } from "./options.js";

/** A word that is an existing path is a path, and so is one that could be no rule's name. */
export function splitWords(
  disk: FileSystem,
  words: readonly string[],
  args: SelectionArgs,
): { paths: string[]; choice: Choice } {
  const isName = (word: string): boolean => /^[\w-]+(?:,[\w-]+)*$/.test(word) && word !== "-" && !disk.exists(word);
  const names = commaList([...words.filter(isName), ...(args.select ?? [])]) ?? [];
  if (args.select && names.length === 0) throw new UsageError("--select needs at least one rule or group");
  const choice = {
    select: names.length > 0 ? names : undefined,
    extend: commaList(args["extend-select"]),
    ignore: commaList(args.ignore),
  };
  return { paths: words.filter((word) => !isName(word)), choice };
}

/** The rows of a table in which files are taken together. */
import { append } from "../common/append.js";
import { compareText } from "../common/problem.js";

export const FILE_GROUPINGS = ["file", "dir", "module", "crate", "group"] as const;
export type FileGrouping = (typeof FILE_GROUPINGS)[number] | "project";

export interface Groups {
  readonly by: FileGrouping;
  /** By path, the name of the file's row. */
  readonly names: ReadonlyMap<string, string>;
  /** The names in the order of their rows, each once. */
  readonly order: readonly string[];
}

/** `first` are the names whose order the user chose. The others follow in sorted order. */
export function groupsFrom(
  by: FileGrouping,
  names: ReadonlyMap<string, string>,
  first: readonly string[] = [],
): Groups {
  const used = new Set(names.values());
  return {
    by,
    names,
    order: [...new Set([...first.filter((name) => used.has(name)), ...[...used].sort(compareText)])],
  };
}

/** The rows that have any member, in order. */
export function grouped<Member>(
  { names, order }: Groups,
  members: readonly Member[],
  pathOf: (member: Member) => string,
): [name: string, members: Member[]][] {
  const byName = new Map<string | undefined, Member[]>();
  for (const member of members) append(byName, names.get(pathOf(member)), member);
  return order.filter((name) => byName.has(name)).map((name) => [name, byName.get(name) ?? []]);
}

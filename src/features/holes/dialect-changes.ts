/** Whether a file has the same sites under two dialects. Few files use any of their crate's vocabulary. */
import { isDeepStrictEqual } from "node:util";
import { Memo } from "../../common/memo.js";
import type { Dialect, Vocabulary } from "../../syntax/dialect.js";
import { anyOf } from "./vocabulary.js";

/** The texts that a change of dialect affects: all, none, or those that have one of some names. */
type Affected = "all" | "none" | RegExp;

export class DialectChanges {
  private readonly known = new Memo<Dialect, Dialect, Affected>();

  /** The text is asked for only if it decides. */
  mayAffect(before: Dialect, after: Dialect, textOf: () => string | undefined): boolean {
    const affected = this.known.of(before, after, () => affectedBy(before, after));
    if (typeof affected === "string") return affected === "all";
    const text = textOf();
    return text === undefined || affected.test(text);
  }
}

function affectedBy({ vocabulary: old, ...before }: Dialect, { vocabulary: now, ...after }: Dialect): Affected {
  if (!isDeepStrictEqual(before, after) || old?.isVerus !== now?.isVerus) return "all";
  if (!old || !now || isDeepStrictEqual(old, now)) return "none";
  const [oldMeanings, newMeanings] = [meaningsIn(old), meaningsIn(now)];
  const names = [...oldMeanings.keys(), ...newMeanings.keys()];
  const changed = new Set(names.filter((name) => oldMeanings.get(name) !== newMeanings.get(name)));
  // A macro changes with the names that it uses. A set's iterator also visits what is added on the way.
  for (const used of changed) for (const { name, text } of now.macros) if (text.includes(used)) changed.add(name);
  return changed.size === 0 ? "none" : new RegExp(anyOf([...changed]));
}

function meaningsIn({ renames, functions, macros }: Vocabulary): Map<string, string> {
  const meanings = new Map<string, string>();
  for (const entry of [...renames.map(([name, original]) => ({ name, original })), ...functions, ...macros])
    meanings.set(entry.name, (meanings.get(entry.name) ?? "") + JSON.stringify(entry));
  return meanings;
}

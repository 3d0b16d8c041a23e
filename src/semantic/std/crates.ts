/** What the tables of facts about the standard library share. */

/** The words of a table's entry. */
export function spaced(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}

export const STANDARD_CRATES: ReadonlySet<string> = new Set(spaced("std core alloc"));

/** A figure that a saved report states, beside what its own lines add up to. */
export interface Claim {
  /** The index of the line that states it. */
  readonly line: number;
  /** What is counted, in the plural. */
  readonly subject: string;
  readonly stated: number;
  readonly listed: number;
}

/** A whole number that may have thousands separators; 0 for none. */
export function readNumeral(text: string | undefined): number {
  return Number(text?.replaceAll(",", "") ?? 0);
}

/** The number before a word in a list such as `2 errors, 1,200 warnings`; 0 if the word is absent. */
export function numeralBefore(text: string, word: string): number {
  const entry = text.split(", ").find((part) => part.slice(part.indexOf(" ") + 1).startsWith(word));
  return readNumeral(entry?.split(" ", 1)[0]);
}

export class Tally {
  private readonly counts = new Map<string, number>();

  add(key: string, count = 1): void {
    this.counts.set(key, this.of(key) + count);
  }

  of(key: string): number {
    return this.counts.get(key) ?? 0;
  }

  has(key: string): boolean {
    return this.counts.has(key);
  }
}

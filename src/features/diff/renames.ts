/** The names that a change replaces by others, and comparison that sees through them. */
import { append } from "../../common/append.js";
import type { Phrase, Wording } from "./wording.js";

/** The phrases that only the old wording has, and those that only the new one has. */
export interface Difference {
  readonly lost: readonly Phrase[];
  readonly gained: readonly Phrase[];
}

export function isSame({ lost, gained }: Difference): boolean {
  return lost.length + gained.length === 0;
}

export function clausesOf({ lost, gained }: Difference): string[] {
  return [...new Set([...lost, ...gained].map(({ role }) => role))];
}

/** Whether the old contract implies the new one, because it only lost promises or gained preconditions. */
export function claimsLess({ lost, gained }: Difference): boolean {
  return lost.every(({ role }) => role === "ensures") && gained.every(({ role }) => role === "requires");
}

/** The names that one list has in place of those of the other. A name that both have is never part of a pair. */
export function replacedNames(olds: readonly string[], news: readonly string[]): Map<string, string> {
  const [oldNames, newNames] = [new Set(olds), new Set(news)];
  const [gone, fresh] = [olds.filter((name) => !newNames.has(name)), news.filter((name) => !oldNames.has(name))];
  const [from, to] = gone.length === fresh.length ? [gone, fresh] : [olds, news];
  const pairs = from.map((name, index) => [name, to[index] ?? name] as const);
  return new Map(pairs.filter(([old, now]) => !newNames.has(old) && !oldNames.has(now)));
}

export class Renames {
  private readonly successors = new Map<string, string[]>();

  add(old: string, now: string): void {
    if (old !== now && !this.successors.get(old)?.includes(now)) append(this.successors, old, now);
  }

  /** Both the old and the new ones. */
  get names(): string[] {
    return [...this.successors].flat(2);
  }

  /** The text with each renamed word replaced. */
  apply(text: string): string {
    return text.replace(/[\p{L}\p{N}_]+/gu, (word) => this.successors.get(word)?.[0] ?? word);
  }

  /** A renamed word may also stay, since it can be a namesake. That it means the same is checked by resolving it. */
  compare(old: Wording, now: Wording): Difference {
    const locals = replacedNames(old.locals, now.locals);
    const fits = (a: Phrase, b: Phrase): boolean =>
      a.role === b.role &&
      a.words.length === b.words.length &&
      a.words.every((word, index) => {
        const other = b.words[index] ?? "";
        const isLocal = locals.get(word) === other && a.words[index - 1] !== ".";
        return word === other || isLocal || this.successors.get(word)?.includes(other);
      });
    const keyOf = ({ role, words }: Phrase): string => `${role} ${words.join(" ")}`;
    const lacking = (own: Wording, other: Wording): Phrase[] => {
      const keys = new Set(other.phrases.map(keyOf));
      return own.phrases.filter((phrase) => !keys.has(keyOf(phrase)));
    };
    const [lost, gained] = [lacking(old, now), lacking(now, old)];
    return {
      lost: lost.filter((a) => !gained.some((b) => fits(a, b))),
      gained: gained.filter((b) => !lost.some((a) => fits(a, b))),
    };
  }
}

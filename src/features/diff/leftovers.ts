/** Things of two versions that have no counterpart yet, and are paired by ever looser keys. */
import { append } from "../../common/append.js";

export interface Rule<Thing> {
  /** Undefined for a thing that this rule does not pair. */
  readonly keyOf: (thing: Thing, isOld: boolean) => string | undefined;
  /** Where several have one key, they are paired in order; or only if both versions have as many; or not at all. */
  readonly ties?: "in-order" | "if-as-many";
}

export class Leftovers<Thing> {
  constructor(
    public olds: readonly Thing[],
    public news: readonly Thing[],
    private readonly onPair: (old: Thing, now: Thing) => void,
  ) {}

  pair(...rules: readonly Rule<Thing>[]): void {
    for (const { keyOf, ties } of rules) {
      if (this.olds.length === 0 || this.news.length === 0) return;
      const oldsByKey = groupedBy(this.olds, (thing) => keyOf(thing, true));
      const paired = new Set<Thing>();
      for (const [key, news] of groupedBy(this.news, (thing) => keyOf(thing, false))) {
        const olds = oldsByKey.get(key) ?? [];
        if (ties !== "in-order" && (olds.length !== news.length || (!ties && olds.length > 1))) continue;
        news.forEach((now, index) => {
          const old = olds[index];
          if (old === undefined) return;
          paired.add(old).add(now);
          this.onPair(old, now);
        });
      }
      this.olds = this.olds.filter((thing) => !paired.has(thing));
      this.news = this.news.filter((thing) => !paired.has(thing));
    }
  }

  /** Pairs each new thing with the first old one that passes the test. For short lists. */
  pairWhere(test: (old: Thing, now: Thing) => boolean): void {
    this.news = this.news.filter((now) => {
      const old = this.olds.find((each) => test(each, now));
      if (old === undefined) return true;
      this.olds = this.olds.filter((each) => each !== old);
      this.onPair(old, now);
      return false;
    });
  }
}

export function groupedBy<Thing, Key>(
  things: Iterable<Thing>,
  keyOf: (thing: Thing) => Key | undefined,
): Map<Key, Thing[]> {
  const groups = new Map<Key, Thing[]>();
  for (const thing of things) {
    const key = keyOf(thing);
    if (key !== undefined) append(groups, key, thing);
  }
  return groups;
}

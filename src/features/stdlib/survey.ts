/** Adds up what many crates use. */
import { append } from "../../common/append.js";
import { compareText } from "../../common/problem.js";
import { coversOf, type Covers } from "./covers.js";
import { CATEGORIES, type Category, type Usage } from "./mir-usage.js";

export interface Ranked {
  readonly name: string;
  readonly crates: number;
}

/** The methods of one type or trait. */
export interface MethodGroup extends Ranked {
  readonly methods: readonly Ranked[];
  readonly covers: Covers;
}

export interface Survey extends Readonly<Record<Category, readonly Ranked[]>> {
  readonly crates: number;
  readonly covers: Readonly<Record<Category, Covers>>;
  readonly methodsByType: readonly MethodGroup[];
  readonly methodsByTrait: readonly MethodGroup[];
}

export function perCategory<T>(valueOf: (category: Category) => T): Record<Category, T> {
  return Object.fromEntries(CATEGORIES.map((category) => [category, valueOf(category)])) as Record<Category, T>;
}

/** The usage of a crate that has several files of MIR. */
export function mergeUsages(usages: readonly Usage[]): Usage {
  const receivers = new Map<string, Set<string>>();
  for (const [method, types] of usages.flatMap((usage) => [...usage.receivers]))
    receivers.set(method, new Set([...(receivers.get(method) ?? []), ...types]));
  return { ...perCategory((category) => new Set(usages.flatMap((usage) => [...usage[category]]))), receivers };
}

export function mostUsedFirst(a: Ranked, b: Ranked): number {
  return b.crates - a.crates || compareText(a.name, b.name);
}

/** Takes the distinct names that each crate uses. */
export function rank(uses: readonly Iterable<string>[]): Ranked[] {
  const counts = new Map<string, number>();
  for (const names of uses) for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return Array.from(counts, ([name, crates]) => ({ name, crates })).sort(mostUsedFirst);
}

/** A method's type or trait and its own name; a function's module and its own name. */
export function splitMember(path: string): [owner: string, member: string] {
  const at = path.lastIndexOf("::");
  return at < 0 ? ["", path] : [path.slice(0, at), path.slice(at + 2)];
}

export function survey(crates: readonly Usage[]): Survey {
  const usesOf = (category: Category): ReadonlySet<string>[] => crates.map((usage) => usage[category]);
  const ranked = perCategory((category) => rank(usesOf(category)));
  const byOwner = methodsByOwner(crates);
  const groupsOf = (owners: readonly Ranked[]): MethodGroup[] =>
    owners
      .flatMap(({ name }) => {
        const uses = byOwner.get(name);
        return uses ? { name, crates: uses.length, methods: rank(uses), covers: coversOf(uses) } : [];
      })
      .sort(mostUsedFirst);
  return {
    crates: crates.length,
    ...ranked,
    covers: perCategory((category) => coversOf(usesOf(category))),
    methodsByType: groupsOf(ranked.types),
    methodsByTrait: groupsOf(ranked.traits),
  };
}

/** For each type or trait, the methods of it that each of its callers uses. */
function methodsByOwner(crates: readonly Usage[]): Map<string, string[][]> {
  const byOwner = new Map<string, string[][]>();
  for (const { methods } of crates) {
    const own = new Map<string, string[]>();
    for (const [owner, member] of Array.from(methods, splitMember)) {
      append(own, owner, member);
    }
    for (const [owner, members] of own) {
      append(byOwner, owner, members);
    }
  }
  return byOwner;
}

/** Greedy answers to "which items should be supported first?". */
import { compareText } from "../../common/problem.js";

export const COVER_PERCENTS = [70, 80, 90, 95, 99, 100] as const;

export interface Cover {
  /** The items as they were chosen, each with the crates that are covered once it is. */
  readonly order: readonly { readonly name: string; readonly covered: number }[];
  /** How many of the first items reach each share of the crates. */
  readonly targets: readonly { readonly percent: number; readonly items: number; readonly covered: number }[];
}

export interface Covers {
  /** Those that use any of the items. No choice could cover the others, so shares are of these. */
  readonly crates: number;
  /** A crate is covered once any item that it uses is chosen. */
  readonly touch: Cover;
  /** A crate is covered once all the items that it uses are chosen. */
  readonly fullSupport: Cover;
}

interface Candidate {
  readonly name: string;
  readonly users: User[];
  /** The uncovered crates that use it. */
  wanted: number;
  /** The crates that lack nothing else. */
  completes: number;
}

interface User {
  readonly lacks: Set<Candidate>;
}

/** Takes the items that each crate uses. */
export function coversOf(uses: readonly Iterable<string>[]): Covers {
  const lists = uses.map((names) => [...names]).filter((names) => names.length > 0);
  return { crates: lists.length, touch: greedy(lists, touch), fullSupport: greedy(lists, support) };
}

/** Each of these two marks an item as chosen for one crate, and returns whether that covers the crate. */
function touch({ lacks }: User): boolean {
  const wasUncovered = lacks.size > 0;
  for (const item of lacks) item.wanted--;
  lacks.clear();
  return wasUncovered;
}

function support(user: User, chosen: Candidate): boolean {
  user.lacks.delete(chosen);
  noteLastLack(user);
  return user.lacks.size === 0;
}

function noteLastLack({ lacks }: User): void {
  if (lacks.size === 1) for (const item of lacks) item.completes++;
}

/** Often no one item completes a crate. Working on those that lack least still reaches every target, and soon. */
function lackedByNearest(users: readonly User[]): Candidate[] {
  const least = users.reduce((fewest, { lacks }) => Math.min(fewest, lacks.size || Infinity), Infinity);
  return users.flatMap(({ lacks }) => (lacks.size === least ? [...lacks] : []));
}

function better(a: Candidate, b: Candidate): Candidate {
  return (b.completes - a.completes || b.wanted - a.wanted || compareText(a.name, b.name)) > 0 ? b : a;
}

function greedy(lists: readonly (readonly string[])[], choose: typeof support): Cover {
  const byName = new Map<string, Candidate>();
  const users: User[] = [];
  for (const names of lists) {
    const user: User = { lacks: new Set() };
    for (const name of names) {
      const item = byName.get(name) ?? { name, users: [], wanted: 0, completes: 0 };
      byName.set(name, item);
      item.wanted = item.users.push(user);
      user.lacks.add(item);
    }
    users.push(user);
    if (choose === support) noteLastLack(user);
  }

  const order: Cover["order"][number][] = [];
  for (let covered = 0; covered < lists.length;) {
    const candidates = choose === support ? lackedByNearest(users) : [...byName.values()];
    const best = candidates.reduce(better);
    for (const user of best.users) if (choose(user, best)) covered++;
    order.push({ name: best.name, covered });
  }
  const targets = COVER_PERCENTS.map((percent) => {
    const index = order.findIndex(({ covered }) => 100 * covered >= percent * lists.length);
    return { percent, items: index + 1, covered: order[index]?.covered ?? 0 };
  });
  return { order, targets };
}

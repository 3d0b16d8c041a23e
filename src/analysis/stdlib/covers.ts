/** Greedy answers to "which items should be supported first?". */
import { compareText } from "../problem.js";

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

function greedy(lists: readonly (readonly string[])[], choose: typeof support): Cover {
  const byName = new Map<string, Candidate>();
  for (const names of lists) {
    const user: User = { lacks: new Set() };
    for (const name of names) {
      const item = byName.get(name) ?? { name, users: [], wanted: 0, completes: 0 };
      byName.set(name, item);
      item.wanted = item.users.push(user);
      user.lacks.add(item);
    }
    if (choose === support) noteLastLack(user);
  }

  const remaining = [...byName.values()].sort((a, b) => compareText(a.name, b.name));
  const order: Cover["order"][number][] = [];
  for (let covered = 0; covered < lists.length;) {
    // Where no item completes a crate, the most wanted one is taken, so every target is reached.
    const best = remaining.reduce((a, b) => ((b.completes - a.completes || b.wanted - a.wanted) > 0 ? b : a));
    remaining.splice(remaining.indexOf(best), 1);
    for (const user of best.users) if (choose(user, best)) covered++;
    order.push({ name: best.name, covered });
  }
  const targets = COVER_PERCENTS.map((percent) => {
    const index = order.findIndex(({ covered }) => 100 * covered >= percent * lists.length);
    return { percent, items: index + 1, covered: order[index]?.covered ?? 0 };
  });
  return { order, targets };
}

/** Chooses the fixes that can be applied together. */
import { compareText } from "../../common/problem.js";
import type { Edit, Finding } from "../finding.js";
import type { Sources } from "../sources.js";

/** A finding with its fix's edits, sorted, by the path of the file that they change. */
export interface Candidate {
  readonly finding: Finding;
  readonly edits: ReadonlyMap<string, readonly Edit[]>;
}

const isInsertion = ({ start, end }: Edit): boolean => start === end;
const byPlace = (a: Edit, b: Edit): number => a.start - b.start || a.end - b.end;
const keyOf = ({ start, end, text }: Edit): string => `${start}-${end} ${text}`;

export function candidateOf(finding: Finding): Candidate {
  const edits = new Map<string, Edit[]>();
  for (const edit of finding.fix?.edits.toSorted(byPlace) ?? []) {
    const path = edit.path ?? finding.path;
    const list = edits.get(path) ?? [];
    const previous = list.at(-1);
    // Joined, insertions at one place keep their order whatever other fixes put there.
    if (previous && isInsertion(edit) && byPlace(previous, edit) === 0)
      list[list.length - 1] = { ...edit, text: previous.text + edit.text };
    else list.push(edit);
    edits.set(path, list);
  }
  return { finding, edits };
}

/** Whether the edits lie within their files and clear of each other. */
export function isWellFormed({ edits }: Candidate, sources: Sources): boolean {
  return [...edits].every(([path, list]) =>
    list.every(
      ({ start, end }, index) =>
        (list[index - 1]?.end ?? 0) <= start && start <= end && end <= sources.text(path).length,
    ),
  );
}

export function changesText({ edits }: Candidate, sources: Sources): boolean {
  return [...edits].some(([path, list]) =>
    list.some(({ start, end, text }) => sources.text(path).slice(start, end) !== text),
  );
}

const TAKEN = 1;

/** What the chosen fixes edit in one file. Slot `2n` is the gap before character `n`, and `2n + 1` the character. */
class Claims {
  private readonly slots: Uint8Array;
  private readonly newLines: Uint8Array;
  private readonly edits = new Set<string>();

  constructor(length: number) {
    this.slots = new Uint8Array(2 * length + 2);
    this.newLines = new Uint8Array(2 * length + 2);
  }

  allows(edit: Edit): boolean {
    if (this.edits.has(keyOf(edit))) return true;
    if (insertsLines(edit)) return this.slots[2 * edit.start] !== TAKEN;
    return !slotsOf(this.slots, edit).includes(TAKEN) && !slotsOf(this.newLines, edit).includes(TAKEN);
  }

  add(edit: Edit): void {
    this.edits.add(keyOf(edit));
    if (insertsLines(edit)) this.newLines[2 * edit.start] = TAKEN;
    else slotsOf(this.slots, edit).fill(TAKEN);
  }
}

/** Whole lines can go in side by side. Any other insertion leans on the characters around it. */
function insertsLines(edit: Edit): boolean {
  return isInsertion(edit) && edit.text.endsWith("\n");
}

function slotsOf(slots: Uint8Array, edit: Edit): Uint8Array {
  const { start, end } = edit;
  return isInsertion(edit)
    ? slots.subarray(Math.max(0, 2 * start - 1), 2 * start + 2)
    : slots.subarray(2 * start + 1, 2 * end);
}

/** Each candidate that overlaps no earlier chosen one. The others are found again in a later round. */
export function compatible(candidates: readonly Candidate[], sources: Sources): Candidate[] {
  const claims = new Map<string, Claims>();
  const claimsOn = (path: string): Claims => {
    const known = claims.get(path) ?? new Claims(sources.text(path).length);
    claims.set(path, known);
    return known;
  };
  return candidates.filter(({ edits }) => {
    if (![...edits].every(([path, list]) => list.every((edit) => claimsOn(path).allows(edit)))) return false;
    for (const [path, list] of edits) for (const edit of list) claimsOn(path).add(edit);
    return true;
  });
}

/** The edits of compatible candidates, sorted, with shared ones once. */
export function editsByFile(candidates: readonly Candidate[]): Map<string, Edit[]> {
  const files = new Map<string, Map<string, Edit>>();
  for (const { edits } of candidates) {
    for (const [path, list] of edits) {
      const distinct = files.get(path) ?? new Map<string, Edit>();
      for (const edit of list) distinct.set(keyOf(edit), edit);
      files.set(path, distinct);
    }
  }
  const inOrder = (a: Edit, b: Edit): number => byPlace(a, b) || compareText(a.text, b.text);
  return new Map([...files].map(([path, distinct]) => [path, [...distinct.values()].sort(inOrder)]));
}

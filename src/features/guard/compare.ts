/** Did an edit change more than proofs? See docs/guard.md. */
import { compareText } from "../../common/problem.js";
import { additions } from "./additions.js";
import { captures } from "./captures.js";
import type { Change } from "./change.js";
import { Comparison, type Inputs } from "./comparison.js";
import { HoledUses, formerUses } from "./holed-uses.js";
import { newReliances, siteReliances } from "./holes.js";
import { fileAttributeChanges, itemChanges, removals } from "./items.js";
import { newRedefinitions } from "./reserved.js";

/** Sorted by place. */
export function compareVersions(inputs: Inputs): Change[] {
  const comparison = new Comparison(inputs);
  if (comparison.edited.length === 0) return [];
  const holedUses = new HoledUses(comparison.after);
  const changes = comparison.edited.flatMap((file) => {
    const { before, after } = file;
    const uses = holedUses.in(after);
    const usedNames = new Set(uses.map(({ first }) => after.tokens.name(first)));
    return [
      ...fileAttributeChanges(file),
      ...file.pairs.flatMap((pair) => itemChanges(file, pair)),
      ...removals(file),
      ...additions(comparison, after, file.added),
      ...newRedefinitions(file),
      ...newReliances(
        file,
        [...siteReliances(before), ...formerUses(comparison.before, before, usedNames)],
        [...siteReliances(after), ...uses],
      ),
    ];
  });
  return [...changes, ...captures(comparison)].sort(
    (a, b) => compareText(a.at.file.path, b.at.file.path) || a.at.start - b.at.start || compareText(a.kind, b.kind),
  );
}

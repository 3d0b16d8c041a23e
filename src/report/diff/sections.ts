/** The order and headings of the notes, and the verdict on them. */
import { hasErrors } from "../../common/problem.js";
import { fails } from "../../features/diff/verdict.js";
import { counted } from "../terminal.js";
import { notesOf, type Note, type Topic } from "./notes.js";
import type { DiffReport } from "./report.js";

export interface Section {
  readonly standing: "fails" | "allowed" | "harmless";
  readonly heading: string;
  /** Such as `2 assumptions added`. */
  readonly tally: string;
  readonly notes: readonly Note[];
}

interface Words {
  readonly heading: string;
  readonly noun: readonly [singular: string, plural?: string];
  readonly verb: string;
}

/** In the order in which a reviewer should read them. */
const TOPICS: Record<Topic, Words> = {
  theorems: { heading: "Theorems", noun: ["theorem"], verb: "affected" },
  added: { heading: "New assumptions", noun: ["assumption"], verb: "added" },
  restated: { heading: "Restated assumptions", noun: ["assumption"], verb: "restated" },
  unverified: { heading: "Code that left verification", noun: ["function"], verb: "no longer verified" },
  config: { heading: "Configuration", noun: ["setting"], verb: "loosened" },
  waivers: { heading: "New waivers", noun: ["waiver"], verb: "added" },
  definitions: { heading: "Definitions under assumptions", noun: ["definition"], verb: "changed under assumptions" },
  "body-changed": { heading: "Rewritten trusted bodies", noun: ["trusted body", "trusted bodies"], verb: "rewritten" },
  baseline: { heading: "Baseline", noun: ["baseline"], verb: "extended" },
  closed: { heading: "Closed assumptions", noun: ["assumption"], verb: "closed" },
  moved: { heading: "Moved or renamed assumptions", noun: ["assumption"], verb: "moved" },
};

/** For the changes of a topic that trust nothing more. */
const HARMLESS: Partial<Record<Topic, Partial<Words>>> = {
  theorems: { heading: "Theorems that are new or gained", verb: "added or improved" },
  restated: { heading: "Weakened assumptions", verb: "weakened" },
  waivers: { heading: "New waivers of other rules", verb: "of other rules added" },
  baseline: { verb: "extended for other rules" },
};

function standingOf({ entry }: Note): Section["standing"] {
  return fails(entry) ? "fails" : entry.grows ? "allowed" : "harmless";
}

/** Growth comes first, and within it the claims. */
export function sectionsOf(report: DiffReport): Section[] {
  const all = notesOf(report);
  const isLight = ({ entry }: Note): number => Number("weight" in entry && entry.weight !== "claim");
  return (["fails", "allowed", "harmless"] as const).flatMap((standing) =>
    (Object.keys(TOPICS) as Topic[]).flatMap((topic) => {
      const notes = all.filter((note) => note.topic === topic && standingOf(note) === standing);
      const { heading, noun, verb } = { ...TOPICS[topic], ...(standing === "harmless" ? HARMLESS[topic] : {}) };
      const count = notes.reduce((sum, note) => sum + note.count, 0);
      const section = {
        standing,
        heading: standing === "allowed" ? `${heading} (allowed)` : heading,
        tally: `${counted(count, ...noun)} ${verb}`,
        notes: notes.sort((a, b) => isLight(a) - isLight(b)),
      };
      return count > 0 ? [section] : [];
    }),
  );
}

/** The answer, and the rest of its line. */
export function verdictOf({ failed, problems }: DiffReport, sections: readonly Section[]): [string, string] {
  const tallies = (standing: Section["standing"]): string => {
    const own = sections.filter((section) => section.standing === standing).map(({ tally }) => tally);
    // The noun is said once: `2 assumptions added, 1 restated`.
    const repeats = (index: number): boolean =>
      own[index - 1]?.includes(" assumption") === true && !own[index - 1]?.includes("definition");
    return own
      .map((tally, index) => (repeats(index) ? tally.replace(/^([\d,]+) assumptions? /, "$1 ") : tally))
      .join(", ");
  };
  const [grown, allowed, harmless] = [tallies("fails"), tallies("allowed"), tallies("harmless")];
  const clauses = [grown, allowed && (failed ? `allowed: ${allowed}` : allowed), harmless].filter(
    (clause) => clause !== "",
  );
  const rest = clauses.length > 0 ? `: ${clauses.join("; ")}.` : ".";
  if (failed) return ["This change may trust more", rest];
  if (hasErrors(problems)) return ["Not all of this change could be read", rest];
  return [allowed ? "This change trusts no more than was allowed" : "This change trusts nothing more", rest];
}

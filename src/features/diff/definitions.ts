/** The definitions that changed under statements, and the statements that each one alters. */
import { dependenciesOf, type Named } from "../../semantic/dependencies.js";
import type { Definition } from "../../semantic/names/definitions.js";
import { containerOf } from "../../semantic/calls/members.js";
import { codeChange } from "./code.js";
import { textOf, type Matching } from "./matching.js";
import type { Redefinition } from "./model.js";
import { relevantTo } from "./relevance.js";
import { isSame } from "./renames.js";
import { WordingReader } from "./wording.js";

/** A statement that both versions have. */
export interface Subject {
  readonly owner: Definition;
  /** What it names directly. */
  readonly named: readonly Named[];
  /** The same in the old version, if the statement's words are the same there. */
  readonly namedBefore: readonly Named[] | undefined;
}

export interface Alteration<Holder> {
  readonly definition: Redefinition;
  /** For each, whether it certainly depends on the definition. */
  readonly subjects: ReadonlyMap<Holder, boolean>;
}

interface Finding<Holder> {
  readonly definition: Redefinition;
  /** The definitions and subjects whose meaning it changes directly. */
  readonly starts: (Definition | Holder)[];
}

export function alterationsOf<Holder extends Subject>(
  matching: Matching,
  subjects: readonly Holder[],
): Alteration<Holder>[] {
  const findings = findingsUnder(matching, subjects).map((each) => ({ ...each, subjects: new Map<Holder, boolean>() }));
  for (const subject of findings.length > 0 ? subjects : []) {
    const under = relevantTo(matching.after.codebase, subject.owner, subject.named);
    for (const finding of findings) {
      const links = finding.starts.map((start) => (start === subject ? "certain" : under.get(start as Definition)));
      if (links.some(Boolean)) finding.subjects.set(subject, links.includes("certain"));
    }
  }
  return findings.filter((finding) => finding.subjects.size > 0);
}

/** One pass over all that any subject may depend on, which for most changes finds nothing. */
function findingsUnder<Holder extends Subject>(matching: Matching, subjects: readonly Holder[]): Finding<Holder>[] {
  if (subjects.length === 0) return [];
  const { before, after } = matching;
  const [olds, news] = [before.codebase.shared(dependenciesOf), after.codebase.shared(dependenciesOf)];
  const findings = new Map<Definition, Finding<Holder>>();
  const add = (change: Redefinition["change"], { old, now }: Replacement, start: Definition | Holder): void => {
    const shown = now ?? old;
    if (!shown) return;
    const side = now ? after : before;
    const { name } = shown.symbol;
    const definition = {
      name,
      item: side.nameOf(shown),
      change,
      ...side.locationOf(shown),
      code: codeChange(old, now),
    };
    const finding = findings.get(shown) ?? { definition, starts: [] };
    finding.starts.push(start);
    findings.set(shown, finding);
  };
  for (const now of news.closureOf(subjects.flatMap(({ named }) => named)).keys()) {
    const old = matching.oldOf(now);
    if (!old) continue;
    if (!meanTheSame(matching, old, now)) add("changed", { old, now }, now);
    else for (const each of replacementsIn(matching, [olds.of(old)], [news.of(now)])) add("rebound", each, now);
  }
  for (const subject of subjects) {
    const { named, namedBefore } = subject;
    for (const each of namedBefore ? replacementsIn(matching, namedBefore, named) : []) add("rebound", each, subject);
  }
  return [...findings.values()];
}

function meanTheSame({ before, after, renames }: Matching, old: Definition, now: Definition): boolean {
  if (old.file.text === now.file.text) return true;
  if (textOf(old) === textOf(now) && !containerOf(old) && !containerOf(now)) return true;
  const [was, is] = [new WordingReader(before.codebase, old), new WordingReader(after.codebase, now)];
  return isSame(renames.compare(was.meaning, is.meaning));
}

interface Replacement {
  readonly old: Definition | undefined;
  readonly now: Definition | undefined;
}

/** Where the same words lead to other definitions, as after a change of imports or a new override. */
function replacementsIn(matching: Matching, olds: readonly Named[], news: readonly Named[]): Replacement[] {
  const lacking = (
    own: readonly Named[],
    other: readonly Named[],
    counterpartOf: (definition: Definition) => Definition | undefined,
  ): Definition[] =>
    own
      .flatMap((set) => [...set])
      .filter(([definition, certainty]) => {
        const counterpart = certainty === "certain" && counterpartOf(definition);
        return counterpart !== false && !other.some((set) => counterpart && set.has(counterpart));
      })
      .map(([definition]) => definition);
  const gone = lacking(olds, news, (each) => matching.newOf(each));
  const fresh = lacking(news, olds, (each) => matching.oldOf(each));
  if (gone.length > 0 && fresh.length > 0)
    return fresh.map((now) => ({ now, old: gone.find(({ symbol }) => symbol.name === now.symbol.name) }));
  // A type that both versions have, and only one finds, shows a gap in resolving its name and no change.
  const isGap = ({ symbol }: Definition, counterpart: Definition | undefined): boolean =>
    counterpart !== undefined && symbol.kind !== "fn" && symbol.kind !== "const";
  return [
    ...fresh.filter((now) => !isGap(now, matching.oldOf(now))).map((now) => ({ old: undefined, now })),
    ...gone.filter((old) => !isGap(old, matching.newOf(old))).map((old) => ({ old, now: undefined })),
  ];
}

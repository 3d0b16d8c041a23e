/** Finds each site's counterpart in the other version. */
import { itemOf, sourceOf } from "../../semantic/sources.js";
import { fragmentsIn } from "../../syntax/code.js";
import type { Node } from "../../syntax/tree/nodes.js";
import { findSites } from "../holes/find.js";
import type { StatementSource } from "../holes/site.js";
import { Leftovers, groupedBy } from "./leftovers.js";
import type { Matching } from "./matching.js";
import { isSame, type Difference } from "./renames.js";
import type { Side, Site } from "./side.js";
import { WordingReader, joined, localsAmong, wordingOfText, type Wording } from "./wording.js";

const NO_DIFFERENCE: Difference = { lost: [], gained: [] };
/** Of two conditions in one function, how much of their words must be shared for one to be the other restated. */
const LEAST_LIKENESS = 0.5;

export class SitePairs {
  private readonly counterparts = new Map<Site, Site>();
  private readonly wordings = new Map<Site, Wording>();

  constructor(private readonly matching: Matching) {
    const { before, after } = matching;
    const olds = groupedBy(before.sites, ({ owner, path }) =>
      owner ? matching.newOf(owner) : matching.newPathOf(path),
    );
    const groups = [...groupedBy(after.sites, ({ owner, path }) => owner ?? path)].map(
      ([holder, news]) => new Leftovers(olds.get(holder) ?? [], news, this.add),
    );
    for (const group of groups) this.pairInItem(group);
    const unpaired = ({ sites }: Side): Site[] => sites.filter((site) => !this.counterparts.has(site));
    // Some holders have no counterpart to go by, such as one of several impls of a type, or a file.
    new Leftovers(unpaired(before), unpaired(after), this.add).pair({
      keyOf: ({ record: { kind, item, statement }, owner }) =>
        owner?.symbol.kind === "fn" ? undefined : `${kind} ${item} ${statement.text}`,
      ties: "in-order",
    });
  }

  /** In either direction. */
  counterpartOf(site: Site): Site | undefined {
    return this.counterparts.get(site);
  }

  differenceOf(old: Site, now: Site): Difference {
    const { before, after, renames } = this.matching;
    if (old.record.statement.text === now.record.statement.text) return NO_DIFFERENCE;
    return renames.compare(this.wordingOf(before, old), this.wordingOf(after, now));
  }

  private readonly add = (old: Site, now: Site): void => {
    this.counterparts.set(old, now).set(now, old);
  };

  private pairInItem(group: Leftovers<Site>): void {
    const isOfKind = (old: Site, now: Site): boolean => old.record.kind === now.record.kind;
    group.pair({ keyOf: ({ record }) => `${record.kind} ${record.statement.text}`, ties: "in-order" });
    group.pairWhere((old, now) => isOfKind(old, now) && isSame(this.differenceOf(old, now)));
    group.pair(
      { keyOf: (site) => (statesContract(site) ? site.record.kind : undefined), ties: "in-order" },
      { keyOf: (site) => (statesContract(site) ? "" : undefined), ties: "in-order" },
    );
    group.pairWhere((old, now) => isOfKind(old, now) && likeness(old, now) >= LEAST_LIKENESS);
    group.pair({ keyOf: ({ record }) => (record.statement.parts[0]?.role === "condition" ? undefined : record.kind) });
  }

  private wordingOf(side: Side, site: Site): Wording {
    const wording = this.wordings.get(site) ?? readWording(side, site);
    this.wordings.set(site, wording);
    return wording;
  }
}

/** Whether what is believed is the contract of the site's function, whichever way that is written. */
export function statesContract({ record: { statement, weight }, owner }: Site): boolean {
  const roles = statement.parts.map(({ role }) => role);
  return owner !== undefined && weight !== "termination" && roles.includes("signature") && !roles.includes("assertion");
}

function likeness(a: Site, b: Site): number {
  const wordsOf = ({ record }: Site): Set<string> => new Set(record.statement.text.match(/[\p{L}\p{N}_]+/gu));
  const [ones, others] = [wordsOf(a), wordsOf(b)];
  return [...ones].filter((word) => others.has(word)).length / Math.max(ones.size, others.size, 1);
}

function sourceOfStatement({ file, record }: Site): StatementSource | undefined {
  const sites = file ? sourceOf(file).shared(findSites) : [];
  return sites.find(({ start, kind }) => start === record.start && kind === record.kind)?.source;
}

function readWording({ codebase }: Side, site: Site): Wording {
  const { owner, record } = site;
  const { parts } = record.statement;
  const printed = (from: number): Wording =>
    joined(
      ...parts
        .slice(from)
        .map(({ role, text }) => wordingOfText(from > 0 && role !== "assertion" ? `inherited ${role}` : role, text)),
    );
  const source = owner && sourceOfStatement(site);
  const item = owner && itemOf(owner);
  if (!source || !item?.node) return printed(0);
  const reader = new WordingReader(codebase, owner);
  if (source.kind === "header") return reader.header;
  if (source.kind === "contract") {
    const rest = parts.findIndex(({ role }, index) => role === "assertion" || (role === "owner" && index > 0));
    return joined(reader.statement, printed(rest < 0 ? parts.length : rest));
  }
  const file = sourceOf(owner.file);
  if (source.kind === "whole-item") return joined(reader.header, ...membersOf(codebase, owner));
  if (source.kind !== "condition") return printed(0);
  const nodes: Node[] = [];
  file.visitItem(item, (node) => void nodes.push(node));
  return { ...reader.ofNodes("condition", fragmentsIn(file.tree, source.span, true)), locals: localsAmong(nodes) };
}

/** Each member of a trait is one phrase, so that a clause cannot pass from one to another unseen. */
function membersOf(codebase: Side["codebase"], owner: NonNullable<Site["owner"]>): Wording[] {
  return owner.children.map((member) => {
    const { phrases, locals } = new WordingReader(codebase, member).meaning;
    const words = [member.symbol.name, ...phrases.flatMap(({ role, words }) => [role, ...words])];
    return { phrases: [{ role: "member", words }], locals };
  });
}

/** Each difference in words, for all the formats that people read. */
import { groupedBy } from "../../features/diff/leftovers.js";
import type {
  Assumption,
  AssumptionChange,
  DefinitionChange,
  Departure,
  Entry,
  Loosening,
  NewWaiver,
  Reached,
  TheoremChange,
  TrustDiff,
} from "../../features/diff/model.js";
import type { Growth } from "../../features/diff/verdict.js";
import { counted } from "../terminal.js";
import { joinedProse, prose, type Prose } from "./prose.js";
import { codeRows, statementRows, type Row } from "./rows.js";

export type Topic = Growth | "moved" | "closed";

export interface Listing {
  readonly label: Prose;
  readonly entries: readonly Prose[];
}

export interface Note {
  readonly topic: Topic;
  readonly entry: Entry;
  readonly item: string;
  /** How many sites or functions it stands for. */
  readonly count: number;
  readonly title: Prose;
  readonly rows: readonly Row[];
  readonly listings: readonly Listing[];
}

export function notesOf(diff: TrustDiff): Note[] {
  return [
    ...diff.theorems.map(theoremNote),
    ...assumptionNotes(diff.assumptions),
    ...diff.definitions.map(definitionNote),
    ...diff.unverified.map(departureNote),
    ...diff.waivers.map(waiverNote),
    ...diff.settings.map(settingNote),
  ];
}

function note(topic: Topic, entry: Entry & { item?: string }, title: Prose, rest: Partial<Note> = {}): Note {
  return { topic, entry, item: entry.item ?? "", count: 1, title, rows: [], listings: [], ...rest };
}

function siteName({ kind, item, path }: Assumption, count = 1): Prose {
  return prose`${item || path}: ${count > 1 ? prose`${count} \u00d7 ` : []}${[kind]}`;
}

/** Equal sites in one item are one note, and so are those that only went from one file to another. */
function assumptionNotes(changes: readonly AssumptionChange[]): Note[] {
  const groups = groupedBy(changes, (each) => {
    const { change, path, from, item, kind, before, after, grows, allowed } = each;
    const place = [change, path, from?.path];
    return JSON.stringify(
      onlyChangedFile(each) ? place : [place, item, kind, before?.text, after?.text, grows, allowed],
    );
  });
  return [...groups.values()].flatMap((group) => group.slice(0, 1).map((first) => assumptionNote(first, group.length)));
}

function onlyChangedFile({ change, from, item, kind }: AssumptionChange): boolean {
  return change === "moved" && from?.item === item && from.kind === kind;
}

function assumptionNote(entry: AssumptionChange, count: number): Note {
  const { change, from, clauses = [], before, after, code, weight } = entry;
  if (from && count > 1 && onlyChangedFile(entry))
    return note(change, entry, prose`${count} assumptions, from ${from.path}`, { count });
  const remarks = [
    ...(change === "added" && weight === "unchecked" ? [prose`promises nothing`] : []),
    ...(clauses.length > 0 ? [prose`changed in ${joinedProse(clauses.map((clause) => prose`${clause}`))}`] : []),
    ...(entry.note === undefined ? [] : [[entry.note]]),
    ...(from && from.kind !== entry.kind ? [prose`was ${[from.kind]}`] : []),
    ...(from && from.item !== entry.item ? [prose`was ${from.item}`] : []),
    ...(from && from.path !== entry.path ? [prose`from ${from.path}`] : []),
  ];
  const rows = code ? codeRows(code) : change === "moved" ? [] : statementRows(before, after);
  return note(change, entry, joinedProse([siteName(entry, count), ...remarks]), { count, rows });
}

function listing(label: string, entries: readonly Prose[]): Listing[] {
  return entries.length > 0 ? [{ label: [label], entries }] : [];
}

/** Those that are certain under one label, and the rest under another. */
function siteListings(surely: string, maybe: string, sites: readonly Reached[]): Listing[] {
  const named = (certain: boolean): Prose[] => {
    const groups = groupedBy(sites, (site) => (site.certain === certain ? `${site.item} ${site.kind}` : undefined));
    return [...groups.values()].flatMap((group) =>
      group
        .slice(0, 1)
        .map(
          ({ item, path, kind }) =>
            prose`${item || path} (${group.length > 1 ? prose`${group.length} \u00d7 ` : []}${[kind]})`,
        ),
    );
  };
  return [...listing(surely, named(true)), ...listing(maybe, named(false))];
}

function definitionNote(entry: DefinitionChange): Note {
  const { item, change, code, alters } = entry;
  const under = [counted(alters.length, "assumption")];
  const how =
    change === "changed"
      ? prose`changed`
      : code.after === ""
        ? prose`is no longer what its name means`
        : code.before === ""
          ? prose`newly applies`
          : prose`replaces a namesake`;
  const listings = siteListings("Alters", "May alter", alters);
  return note("definitions", entry, prose`${item} ${how}, under ${under}`, { rows: codeRows(code), listings });
}

function departureNote(entry: Departure): Note {
  const { reason, condition = "", functions, item } = entry;
  const how = {
    "outside-verus": prose`no longer in ${"verus!"}`,
    external: prose`now external`,
    "compiled-out": prose`now compiled only under ${`cfg(${condition})`}`,
    "module-dropped": prose`in a file that no ${"mod"} line leads to any more`,
  }[reason];
  const count = functions.length;
  if (count === 1) return note("unverified", entry, prose`${item} is ${how}`);
  const listings = listing(
    "Functions",
    functions.map((name) => prose`${name}`),
  );
  return note("unverified", entry, prose`${count} functions are ${how}`, { count, listings });
}

function waiverNote(entry: NewWaiver): Note {
  const { rules, reason, item, coversFile } = entry;
  const scope = coversFile ? prose` for the whole file` : item === "" ? [] : prose` in ${item}`;
  const why = reason === "" ? prose`with no reason` : prose`because ${reason}`;
  return note("waivers", entry, prose`${rules.join(", ")} is waived${scope}, ${why}`);
}

function settingNote(entry: Loosening): Note {
  const { kind, message, details } = entry;
  const listings = listing(
    kind === "baseline" ? "Entries" : "Namely",
    details.map((detail) => prose`${detail}`),
  );
  return note(kind, entry, [message.charAt(0).toUpperCase() + message.slice(1)], { listings });
}

function theoremNote(entry: TheoremChange): Note {
  const { item, change, before, after, grows, definitions, gained, lost, altered } = entry;
  const restsOnMore = gained.length + altered.length > 0;
  const how = {
    added: "is new",
    removed: "is gone",
    unverified: "is no longer verified",
    restated: "has another statement",
    changed: definitions.length > 0 ? "has another meaning" : restsOnMore || grows ? "rests on more" : "rests on less",
  }[change];
  const rows = change === "changed" || change === "unverified" ? [] : statementRows(before, after);
  const definitionRows = definitions.flatMap(({ code }) => codeRows(code));
  const listings = [
    ...listing(
      "Changed definitions under its statement",
      definitions.map((each) => prose`${each.item}`),
    ),
    ...siteListings("Now rests on", "May now rest on", gained),
    ...siteListings("Rests on changed assumptions", "May rest on changed assumptions", altered),
    ...siteListings("No longer rests on", "Can no longer rest on", lost),
  ];
  return note("theorems", entry, prose`${item} ${[how]}`, { rows: [...rows, ...definitionRows], listings });
}

/** An audit, and the figures and phrases that its formats share. */
import { createHash } from "node:crypto";
import { append } from "../../common/append.js";
import type { Problem } from "../../common/problem.js";
import type { Assumption, ReadingList, StatedDefinition } from "../../features/audit/model.js";
import { WEIGHTS } from "../../features/holes/site.js";
import type { Status } from "../../features/trust/model.js";
import type { Sheet } from "../tables.js";
import { counted, numeral } from "../terminal.js";

export interface ReadingReport extends ReadingList {
  /** How many files the user's exclusions left out. */
  readonly excluded: number;
  readonly problems: readonly Problem[];
}

export interface ReadingTotals {
  readonly theorems: number;
  readonly assumptions: number;
  readonly possibleAssumptions: number;
  readonly weights: Record<string, number>;
  readonly waived: number;
  readonly definitions: number;
  readonly instanceDefinitions: number;
  readonly possibleDefinitions: number;
  readonly files: number;
  readonly lines: number;
  /** What lies outside the trusted files. Unset where the project marks none. */
  readonly untrusted:
    { readonly assumptions: number; readonly definitions: number; readonly lines: number } | undefined;
}

function count<Entry>(entries: readonly Entry[], test: (entry: Entry) => boolean): number {
  return entries.filter(test).length;
}

export function totalsOf({ theorems, assumptions, definitions, files, marksTrust }: ReadingList): ReadingTotals {
  const untrusted = {
    assumptions: count(assumptions, ({ trusted }) => !trusted),
    definitions: count(definitions, ({ trusted }) => !trusted),
    lines: files.reduce((sum, { untrustedLines = 0 }) => sum + untrustedLines, 0),
  };
  const weights = WEIGHTS.filter((weight) => weight !== "none");
  return {
    theorems: theorems.length,
    assumptions: assumptions.length,
    possibleAssumptions: count(assumptions, ({ certain }) => !certain),
    weights: Object.fromEntries(weights.map((each) => [each, count(assumptions, ({ site }) => site.weight === each)])),
    waived: count(assumptions, ({ site }) => site.waiver !== undefined),
    definitions: definitions.length,
    instanceDefinitions: count(definitions, ({ certainty }) => certainty === "instance"),
    possibleDefinitions: count(definitions, ({ certainty }) => certainty === "possible"),
    files: files.length,
    lines: files.reduce((sum, { lines }) => sum + lines, 0),
    untrusted: marksTrust ? untrusted : undefined,
  };
}

/** The audit in a few sentences of plain text, none of it the user's. */
export function summaryOf(list: ReadingList): string[] {
  const totals = totalsOf(list);
  const { theorems, untrusted } = totals;
  const subject = list.isWholeProject
    ? `the project's ${counted(theorems, "topmost result")}`
    : theorems === 1
      ? "this theorem"
      : `these ${numeral(theorems)} theorems`;
  const some = (all: number, noun: string, possible: number, instances = 0): string => {
    const asides = [
      ...(instances > 0 ? [`${numeral(instances)} for some types of a generic statement`] : []),
      ...(possible > 0 ? [`${numeral(possible)} only possibly needed`] : []),
    ];
    return counted(all, noun) + (asides.length > 0 ? ` (${asides.join(", ")})` : "");
  };
  const unverified = count(list.theorems, ({ status }) => status === "unverified");
  return [
    `To believe ${subject}, read ${theorems === 1 ? "its statement" : "their statements"}, ` +
      `${some(totals.assumptions, "assumption", totals.possibleAssumptions)} and ` +
      `${some(totals.definitions, "definition", totals.possibleDefinitions, totals.instanceDefinitions)}: ` +
      `${counted(totals.lines, "line")} in ${counted(totals.files, "file")}.`,
    ...(untrusted
      ? [
          `Outside the trusted files: ${counted(untrusted.assumptions, "assumption")}, ` +
            `${counted(untrusted.definitions, "definition")}, ${counted(untrusted.lines, "line")}.`,
        ]
      : []),
    ...(unverified > 0 ? [`Verus does not look at ${counted(unverified, "theorem")}, so no reading is enough.`] : []),
    ...(list.unread.length > 0 ? ["Some code under the proofs was not read, and may assume more."] : []),
  ];
}

export const STATUS_PHRASES: Record<Status, string> = {
  clean: "rests on no assumption that was read",
  holed: "holds an assumption itself",
  tainted: "rests on assumptions",
  "possibly-tainted": "may rest on assumptions",
  unverified: "is not verified, so nothing about it is proved",
};

/** The kind, the weight and whatever else applies. The waiver is left to the caller, since its reason is user's text. */
export function traitsOf({ site, tier, certain, trusted }: Assumption): string[] {
  return [
    site.kind,
    `weight ${site.weight}`,
    ...(tier ? [`tier ${tier}`] : []),
    ...(certain ? [] : ["only possibly needed"]),
    ...(trusted === false ? ["outside the trusted files"] : []),
  ];
}

export function remarksOn({ certainty, under }: StatedDefinition): string[] {
  return [
    ...(under === "assumption" ? ["for an assumption"] : []),
    ...{ certain: [], instance: ["for some types"], possible: ["possibly"] }[certainty],
  ];
}

export interface FileDefinitions {
  readonly path: string;
  /** A `label` is the name without the module that all of the file's definitions share, such as `Stack::len`. */
  readonly definitions: readonly (StatedDefinition & { readonly label: string })[];
}

export function definitionsByFile(list: ReadingList): FileDefinitions[] {
  const byFile = new Map<string, StatedDefinition[]>();
  for (const definition of list.definitions) append(byFile, definition.path, definition);
  return [...byFile].map(([path, all]) => {
    const module = all.reduce((shared, { fullName }) => sharedModule(shared, fullName), all[0]?.fullName ?? "");
    return { path, definitions: all.map((each) => ({ ...each, label: each.fullName.slice(module.length) })) };
  });
}

/** The longest run of leading lower-case segments that both paths have, with its last `::`. */
function sharedModule(a: string, b: string): string {
  const segments = /^(?:(?:r#)?[\p{Ll}_][\p{L}\d_]*::)*/u.exec(a)?.[0].split(/(?<=::)/) ?? [];
  while (!b.startsWith(segments.join(""))) segments.pop();
  return segments.join("");
}

/** Changes when any of the definitions does, other than in layout and comments. */
export function digestOf(definitions: readonly StatedDefinition[]): string {
  const texts = definitions.map(({ normalText }) => normalText);
  return createHash("sha256").update(JSON.stringify(texts)).digest("hex").slice(0, 12);
}

/** With a heading, and a last row of totals. */
export function fileTable(list: ReadingList): Sheet {
  const totals = totalsOf(list);
  const rows = [
    ["file", "theorems", "assumptions", "definitions", "lines", "not marked trusted"],
    ...list.files.map((file) => [
      file.path,
      file.theorems,
      file.assumptions,
      file.definitions,
      file.lines,
      file.untrustedLines ?? 0,
    ]),
    ["total", totals.theorems, totals.assumptions, totals.definitions, totals.lines, totals.untrusted?.lines ?? 0],
  ];
  const alignment = list.marksTrust ? "lrrrrr" : "lrrrr";
  return { table: rows.map((row) => row.slice(0, alignment.length)), alignment };
}

/** The baseline file: JSON with one entry to a line, so that a diff shows one line for each change. */
import * as v from "valibot";
import { causeOf } from "../common/problem.js";
import { sortedEntries, type Baseline } from "../engine/baseline/entry.js";
import { jsonText } from "./json.js";

export const BASELINE_VERSION = 2;

const CONFLICT_START = /^<{7,}(?: |\r?$)/m;

const path = v.pipe(v.string(), v.nonEmpty());

/** A statement's part is stored as its role, a space and its text. */
const part = v.pipe(
  v.string(),
  v.transform((stored) => {
    const [role = ""] = stored.split(" ", 1);
    return { role, text: stored.slice(role.length + 1) };
  }),
);

const schema = v.object({
  version: v.picklist([1, BASELINE_VERSION]),
  rules: v.optional(v.array(v.string()), []),
  entries: v.array(
    v.object({
      path,
      item: v.string(),
      rule: v.string(),
      text: v.string(),
      count: v.pipe(v.number(), v.integer(), v.minValue(1)),
      restsOn: v.optional(v.object({ path, item: v.string(), kind: v.string() })),
      context: v.optional(v.string()),
      statement: v.optional(v.array(part)),
    }),
  ),
});

export function baselineText({ rules, entries }: Omit<Baseline, "version">): string {
  const lines = sortedEntries(entries).map(({ path, item, rule, text, count, restsOn, context, statement: parts }) => {
    const statement = parts?.map((each) => `${each.role} ${each.text}`);
    return `\n    ${jsonText({ path, item, rule, text, count, restsOn, context, statement }).trimEnd()}`;
  });
  const header = `"version": ${String(BASELINE_VERSION)},\n  "rules": ${JSON.stringify([...new Set(rules)].sort())}`;
  return `{\n  ${header},\n  "entries": [${lines.join(",")}\n  ]\n}\n`;
}

export function hasConflict(text: string): boolean {
  return CONFLICT_START.test(text);
}

/** Throws, with the cause as its message. */
export function parseBaseline(text: string): Baseline {
  if (hasConflict(text))
    throw new Error("it holds merge conflict markers; `proofsweep review --prune-baseline` merges both sides");
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw new Error(`it is not JSON: ${causeOf(error)}`, { cause: error });
  }
  if (v.is(v.object({ version: v.pipe(v.number(), v.gtValue(BASELINE_VERSION)) }), data)) {
    const readable = `this one reads up to version ${String(BASELINE_VERSION)}`;
    throw new Error(`version ${String(data.version)} needs a newer proofsweep; ${readable}`);
  }
  const parsed = v.safeParse(schema, data);
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  throw new Error(`it is not a proofsweep baseline: ${v.getDotPath(issue) ?? "the top level"}: ${issue.message}`);
}

/** All that either side of a merge conflict permits. Throws like `parseBaseline`. */
export function parseConflict(text: string): Baseline {
  const sides = sidesOf(text).map((side) => parseBaseline(withCommasMended(side)));
  return {
    version: Math.min(...sides.map(({ version }) => version)),
    rules: sides.flatMap(({ rules }) => rules),
    entries: sortedEntries(
      sides.flatMap(({ entries }) => sortedEntries(entries)),
      Math.max,
    ),
  };
}

/** Our text and theirs. The common ancestor's lines, which git's `diff3` style adds, belong to neither. */
function sidesOf(text: string): string[] {
  const [ours, theirs]: [string[], string[]] = [[], []];
  let marker = ">";
  for (const line of text.split(/\r?\n/)) {
    if (/^([<|=>])\1{6,}(?: |$)/.test(line)) {
      marker = line.charAt(0);
      continue;
    }
    if (marker === ">" || marker === "<") ours.push(line);
    if (marker === ">" || marker === "=") theirs.push(line);
  }
  if (marker !== ">") throw new Error("it holds a merge conflict that has no end");
  return [ours.join("\n"), theirs.join("\n")];
}

/** Git merges by line, and so may leave a comma after the last entry, or none after another. */
function withCommasMended(text: string): string {
  return text.replace(/\}(?= *\n *\{)/g, "},").replace(/,(?= *\n *\])/g, "");
}

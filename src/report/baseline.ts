/** The baseline file: JSON with one entry to a line, so that a diff shows one line for each change. */
import * as v from "valibot";
import { causeOf } from "../common/problem.js";
import { sortedEntries, type BaselineEntry } from "../engine/baseline.js";
import { jsonText } from "./json.js";

const VERSION = 1;

const schema = v.object({
  version: v.literal(VERSION),
  entries: v.array(
    v.object({
      path: v.pipe(v.string(), v.nonEmpty()),
      item: v.string(),
      rule: v.string(),
      text: v.string(),
      count: v.pipe(v.number(), v.integer(), v.minValue(1)),
    }),
  ),
});

export function baselineText(entries: readonly BaselineEntry[]): string {
  const lines = sortedEntries(entries).map(
    ({ path, item, rule, text, count }) => `\n    ${jsonText({ path, item, rule, text, count }).trimEnd()}`,
  );
  return `{\n  "version": ${String(VERSION)},\n  "entries": [${lines.join(",")}\n  ]\n}\n`;
}

/** Throws, with the cause as its message. */
export function parseBaseline(text: string): BaselineEntry[] {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    const cause = /^<{7} /m.test(text) ? "it holds merge conflict markers" : `it is not JSON: ${causeOf(error)}`;
    throw new Error(cause, { cause: error });
  }
  if (v.is(v.object({ version: v.pipe(v.number(), v.gtValue(VERSION)) }), data)) {
    throw new Error(
      `version ${String(data.version)} needs a newer proofsweep; this one reads version ${String(VERSION)}`,
    );
  }
  const parsed = v.safeParse(schema, data);
  if (parsed.success) return parsed.output.entries;
  const [issue] = parsed.issues;
  throw new Error(`it is not a proofsweep baseline: ${v.getDotPath(issue) ?? "the top level"}: ${issue.message}`);
}

/** How a saved audit differs from the present one. */
import { structuredPatch } from "diff";
import { asLines, printable, type Style } from "../terminal.js";

const MOST_EDITS_TO_ALIGN = 2000;
const MOST_LINES = 200;
/** A JSON document is one line. */
const LONGEST_LINE = 400;

/** git may check a file out with other line ends. */
export function isStale(saved: string | undefined, present: string): boolean {
  return saved?.replaceAll("\r\n", "\n") !== present;
}

/** `saved` is undefined if there is no such file. */
export function stalenessText(path: string, saved: string | undefined, present: string, style: Style): string {
  const name = printable(path);
  if (!isStale(saved, present)) return `${name} is up to date.\n`;
  const advice = `To write it, run this command with -o in place of --check.`;
  if (saved === undefined) return `${style.red.bold(`${name} does not exist.`)} ${advice}\n`;
  const options = { context: 2, stripTrailingCr: true, maxEditLength: MOST_EDITS_TO_ALIGN };
  const hunks = structuredPatch("", "", saved, present, "", "", options)?.hunks ?? [];
  const lines = hunks.flatMap((hunk) => [`@@ line ${hunk.oldStart}`, ...hunk.lines]);
  const colours: Partial<Record<string, Style>> = { "-": style.red, "+": style.green, "@": style.cyan };
  const shown = lines.slice(0, MOST_LINES).map((line) => {
    const text = printable(line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line);
    return colours[line.charAt(0)]?.(text) ?? text;
  });
  return asLines([
    ...shown,
    ...(lines.length > MOST_LINES ? ["…"] : []),
    `${style.red.bold(`${name} is stale.`)} ${advice}`,
  ]);
}

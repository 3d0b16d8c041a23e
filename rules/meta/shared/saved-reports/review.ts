/** Reads the text that `proofsweep review` prints. */
import { SEVERITIES } from "../../../../src/rule-api.js";
import { Tally, numeralBefore, readNumeral, type Claim } from "./claim.js";

const HEADING = /^(error|warning|note)\[[\w-]+\]: /;
const SUPPRESSED = /^ += (?:waiver|baseline): /;
const TOTALS =
  /^(No (?:new )?findings|(?:[\d,]+ (?:error|warning|note)s?(?:, )?){1,3}) in (?:[\d,]+ files?|what could be read)(?: \(.*\))?\.$/;
const STATISTICS_ROW = /^ *([\d,]+) +[\d.]+% +[\d.]+% +\S+$/;
const NOTES_ROW = /^ +([\d,]+) +\S+$/;

export function isReviewTotals(line: string): boolean {
  return TOTALS.test(line);
}

/** A log may hold several runs; each is counted by itself. */
export function reviewClaims(lines: readonly string[]): Claim[] {
  const claims: Claim[] = [];
  let listed = new Tally();
  let severity = "";
  let inNotes = false;
  lines.forEach((text, line) => {
    inNotes = text.startsWith("Notes (") || (inNotes && text !== "");
    const heading = HEADING.exec(text)?.[1];
    const totals = TOTALS.exec(text)?.[1];
    if (heading !== undefined && /^ +--> /.test(lines[line + 1] ?? "")) listed.add((severity = heading));
    else if (SUPPRESSED.test(text)) listed.add(severity, -1);
    else if (inNotes) listed.add("note", readNumeral(NOTES_ROW.exec(text)?.[1]));
    else if (STATISTICS_ROW.test(text)) listed.add("statistics", readNumeral(STATISTICS_ROW.exec(text)?.[1]));
    else if (totals !== undefined) {
      claims.push(...totalsClaims(line, totals, listed));
      listed = new Tally();
    }
  });
  return claims;
}

function totalsClaims(line: number, totals: string, listed: Tally): Claim[] {
  const bySeverity = SEVERITIES.map((severity) => ({
    line,
    subject: `${severity}s`,
    stated: numeralBefore(totals, severity),
    listed: listed.of(severity),
  }));
  if (!listed.has("statistics")) return bySeverity;
  const stated = bySeverity.reduce((sum, claim) => sum + claim.stated, 0);
  return [{ line, subject: "findings", stated, listed: listed.of("statistics") }];
}

import { STATUSES } from "../../features/trust/model.js";
import { asLines, counted, omissionsNotice, numeral, printable, type Style } from "../terminal.js";
import { totalsOf } from "../trust/report.js";
import type { PageReport } from "./data.js";

/** What the terminal gets when the page has been written. */
export function reportText(report: PageReport, path: string, style: Style): string {
  const { analysis } = report;
  const totals = totalsOf(analysis, analysis.functions);
  const shares = STATUSES.map((status) => `${numeral(totals[status])} ${status}`).join(", ");
  return asLines([
    `Wrote ${style.bold(printable(path))}: ${counted(analysis.functions.length, "function")} (${shares}).`,
    ...omissionsNotice(report, style),
  ]);
}

import { csvLines, markdownLines, type Table } from "../tables.js";
import { TIERS } from "../../features/axioms/tiers.js";
import { asLines, omissionsNotice, percent, styleFor } from "../terminal.js";
import { admittedNotice, axiomTotals, type AxiomsReport } from "./report.js";

function axiomTable({ files }: AxiomsReport): Table {
  const rows = files.flatMap(({ axioms }) =>
    axioms.map(({ path, line, item, tier, reason, form }) => [
      path,
      line,
      item,
      tier,
      reason.replaceAll("`", ""),
      form,
    ]),
  );
  return [["file", "line", "axiom", "tier", "reason", "form"], ...rows];
}

export function axiomsCsv(report: AxiomsReport): string {
  return asLines(csvLines(axiomTable(report)));
}

export function axiomsMarkdown(report: AxiomsReport): string {
  const totals = axiomTotals(report.files);
  const shares = [...TIERS, "total" as const].map((tier) => [tier, totals[tier], percent(totals[tier], totals.total)]);
  return asLines([
    ...markdownLines(axiomTable(report), "lrllll"),
    "",
    ...markdownLines([["tier", "axioms", "share"], ...shares], "lrr"),
    ...[...admittedNotice(totals), ...omissionsNotice(report, styleFor(false))].flatMap((notice) => ["", notice]),
  ]);
}

/** Sites as tables: a row for each group of files, or for each site. */
import { HOLE_KINDS, WEIGHTS } from "../../features/holes/site.js";
import { grouped } from "../groups.js";
import { csvLines, markdownLines, type Cell, type Sheet } from "../tables.js";
import { asLines, omissionsNotice, styleFor } from "../terminal.js";
import { totalsOf, type HoleTotals, type HolesReport } from "./report.js";

export function groupTotals({ files, groups }: HolesReport): [string, HoleTotals][] | undefined {
  return groups && grouped(groups, files, ({ path }) => path).map(([name, members]) => [name, totalsOf(members)]);
}

/** For people: without the weights and the columns of zeros, and with a total. */
export function readableSheet(report: HolesReport): Sheet {
  if (!report.groups) return siteSheet(report);
  const totals = totalsOf(report.files);
  const columns = figuresOf(totals)
    .filter(([name, count]) => count > 0 || name === "holes")
    .map(([name]) => name)
    .filter((name) => !WEIGHTS.some((weight) => name === `weight ${weight}`));
  return groupSheet(report, columns, [["Total", totals]]);
}

export function holesCsv(report: HolesReport): string {
  const columns = figuresOf(totalsOf([])).map(([name]) => name);
  return asLines(csvLines((report.groups ? groupSheet(report, columns, []) : siteSheet(report)).table));
}

export function holesMarkdown(report: HolesReport): string {
  const { table, alignment } = readableSheet(report);
  const notice = omissionsNotice(report, styleFor(false));
  return asLines([...markdownLines(table, alignment), ...(notice.length > 0 ? ["", ...notice] : [])]);
}

function figuresOf({ files, holes, kinds, axioms, weights, waived }: HoleTotals): [name: string, count: number][] {
  return [
    ["files", Object.values(files).reduce((sum, count) => sum + count, 0)],
    ["incomplete", files.incomplete],
    ["holes", holes],
    ...HOLE_KINDS.map((kind): [string, number] => [kind, kinds[kind] ?? 0]),
    ["axioms", axioms],
    ["waived", waived],
    ...WEIGHTS.map((weight): [string, number] => [`weight ${weight}`, weights[weight] ?? 0]),
  ];
}

function groupSheet(report: HolesReport, columns: readonly string[], footer: readonly [string, HoleTotals][]): Sheet {
  const rows = [...(groupTotals(report) ?? []), ...footer].map(([name, totals]) => {
    const figures = new Map(figuresOf(totals));
    return [name, ...columns.map((column) => figures.get(column) ?? 0)];
  });
  return { table: [[report.groups?.by ?? "", ...columns], ...rows], alignment: `l${"r".repeat(columns.length)}` };
}

function siteSheet({ files }: HolesReport): Sheet {
  const rows = files.flatMap(({ path, value }) =>
    value.sites.map(({ line, kind, weight, item, statement, waiver }): Cell[] => [
      path,
      line,
      kind,
      weight,
      item,
      statement.text,
      waiver ?? "",
    ]),
  );
  return { table: [["file", "line", "kind", "weight", "item", "statement", "waiver"], ...rows], alignment: "lrlllll" };
}

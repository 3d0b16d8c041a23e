import { asLines, columns, counted, numeral, omissionsNotice, type Style } from "../terminal.js";
import { dayOf, kindSeries, lineSeries, peakOf, type HistoryPoint, type HistoryReport, type Series } from "./report.js";

const BARS = "▁▂▃▄▅▆▇█";
const CHART_WIDTH = 40;
const MOST_CHANGES = 10;
const LONGEST_SUBJECT = 60;

export function historyText(report: HistoryReport, style: Style): string {
  const { points, every } = report;
  const [from = "", to = from] = [points[0], points.at(-1)].flatMap((point) => (point ? dayOf(point.date) : []));
  const series: Series[] = [
    { name: "holes", values: points.map(({ holes }) => holes) },
    ...kindSeries(points).map(({ name, values }) => ({ name: `  ${name}`, values })),
    { name: "axioms", values: points.map(({ axioms }) => axioms) },
    ...lineSeries(points).map(({ name, values }) => ({ name: `${name} lines`, values })),
    { name: "plain Rust lines", values: points.map(({ lines }) => lines.rust) },
  ];
  const rows = series.map(({ name, values }) => [
    name,
    numeral(values[0] ?? 0),
    sparkline(values),
    numeral(values.at(-1) ?? 0),
    numeral(peakOf(values)),
  ]);
  const [heading = "", ...chart] = columns([["", "first", "", "last", "peak"], ...rows], "lrlrr");
  const incomplete = points.filter((point) => point.incomplete > 0).length;
  return asLines([
    style.bold(
      `${counted(points.length, "commit")}${every === "commit" ? "" : `, the last of each ${every}`}, from ${from} to ${to}`,
    ),
    style.dim(heading),
    ...chart,
    ...changeLines(report, style),
    ...(incomplete > 0 ? ["", `The figures of ${counted(incomplete, "commit")} may be too low.`] : []),
    ...omissionsNotice(report, style),
  ]);
}

/** From zero to the series' own peak. Each bar is the last of the values that it stands for, and zero is a blank. */
function sparkline(values: readonly number[]): string {
  const width = Math.min(values.length, CHART_WIDTH);
  const peak = peakOf(values);
  return Array.from({ length: width }, (_, bar) => {
    const value = values[Math.ceil(((bar + 1) * values.length) / width) - 1] ?? 0;
    return value === 0 ? " " : BARS.charAt(Math.ceil((value / peak) * BARS.length) - 1);
  }).join("");
}

function changeLines({ points, every }: HistoryReport, style: Style): string[] {
  const changes = points.flatMap((point, index) => {
    const change = point.holes - (points[index - 1] ?? point).holes;
    return change === 0 ? [] : { point, index, change };
  });
  if (changes.length === 0) return [];
  const largest = changes.toSorted((a, b) => Math.abs(b.change) - Math.abs(a.change)).slice(0, MOST_CHANGES);
  const rows = largest
    .sort((a, b) => a.index - b.index)
    .map(({ point, change }) => [
      dayOf(point.date),
      point.commit.slice(0, 8),
      (change > 0 ? "+" : "-") + numeral(Math.abs(change)),
      numeral(point.holes) + (point.incomplete > 0 ? " (incomplete)" : ""),
      // The last commit of a period is seldom the one that made the change.
      every === "commit" ? shortSubject(point) : "",
    ]);
  const title = changes.length > largest.length ? "The largest changes in holes" : "Changes in holes";
  return ["", style.bold(title), ...columns(rows, "llrrl")];
}

function shortSubject({ subject }: HistoryPoint): string {
  const characters = Array.from(subject);
  return characters.length > LONGEST_SUBJECT ? `${characters.slice(0, LONGEST_SUBJECT - 1).join("")}…` : subject;
}

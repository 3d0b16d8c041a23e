/** The report of `stdlib analyze`. */
import type { Problem } from "../../common/problem.js";
import { COVER_PERCENTS, type Cover } from "../../features/stdlib/covers.js";
import type { Gaps } from "../../features/stdlib/gaps.js";
import { CATEGORIES } from "../../features/stdlib/mir-usage.js";
import type { MethodGroup, Ranked, Survey } from "../../features/stdlib/survey.js";
import { jsonDocument } from "../json.js";
import { asLines, columns, counted, omissionsNotice, numeral, percent, type Style } from "../terminal.js";

export interface UsageReport {
  readonly survey: Survey;
  readonly gaps: Gaps | undefined;
  readonly problems: readonly Problem[];
  /** The rows that each table of the text shows. */
  readonly top: number;
}

const METHODS_PER_ROW = 6;

export function usageJson({ survey, gaps, problems }: UsageReport): string {
  return jsonDocument({ ...survey, vstd: gaps }, problems);
}

export function usageText({ survey, gaps, problems, top }: UsageReport, style: Style): string {
  const table = (title: string, rows: readonly string[][], heading: string[], alignment: string): string[] => {
    const shown = rows.length > top ? ` (the first ${numeral(top)} of ${numeral(rows.length)})` : "";
    return rows.length === 0
      ? []
      : [style.bold(title) + shown, ...columns([heading, ...rows.slice(0, top)], alignment)];
  };
  const ranking = (title: string, items: readonly Ranked[]): string[] => {
    const rows = items.map(({ name, crates }) => [numeral(crates), percent(crates, survey.crates), name]);
    return table(title, rows, ["crates", "share", "name"], "rrl");
  };
  const groups = (title: string, owners: readonly MethodGroup[]): string[] =>
    table(title, owners.map(groupRow), ["crates", "methods", "name", "most used"], "rrll");
  const unspecified = (gaps?.unspecified ?? []).map(({ name, crates, partly }) => ({
    name: partly ? `${name} (specified for other types)` : name,
    crates,
  }));
  const sections = [
    ranking("Modules", survey.modules),
    ranking("Types", survey.types),
    ranking("Traits", survey.traits),
    ranking("Methods and functions", survey.methods),
    groups("Methods per type", survey.methodsByType),
    groups("Methods per trait", survey.methodsByTrait),
    survey.crates === 0 ? [] : [style.bold("Items needed to cover a share of the crates"), ...coverTable(survey)],
    ranking("Without a specification in vstd", unspecified),
    [totals(survey), ...(gaps ? [gapTotals(survey, gaps)] : []), ...omissionsNotice({ problems }, style)],
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map(asLines)
    .join("\n");
}

function groupRow({ name, crates, methods }: MethodGroup): string[] {
  const commonest = methods.slice(0, METHODS_PER_ROW).map((method) => `${method.name} ${numeral(method.crates)}`);
  return [numeral(crates), numeral(methods.length), name, commonest.join(", ")];
}

function coverTable({ covers }: Survey): string[] {
  const sizes = ({ targets }: Cover): string[] => targets.map(({ items }) => numeral(items));
  const rows = CATEGORIES.flatMap((category) => [
    [category, "touch", ...sizes(covers[category].touch)],
    ["", "full support", ...sizes(covers[category].fullSupport)],
  ]);
  return columns([["", "", ...COVER_PERCENTS.map((share) => `${share}%`)], ...rows], "llrrrrrr");
}

function totals({ crates, modules, types, traits, methods }: Survey): string {
  const parts = [counted(modules.length, "module"), counted(types.length, "type"), counted(traits.length, "trait")];
  return `${parts.join(", ")} and ${counted(methods.length, "method")} of std are used in ${counted(crates, "crate")}.`;
}

function gapTotals({ methods }: Survey, { specified, supportedCrates }: Gaps): string {
  const share = percent(specified.length, methods.length);
  return `vstd specifies ${numeral(specified.length)} of those methods (${share}), which is all that ${counted(supportedCrates, "crate")} would need.`;
}

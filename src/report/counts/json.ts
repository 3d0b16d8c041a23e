import { jsonDocument } from "../json.js";
import {
  RATIO_DEFINITIONS,
  hasSections,
  paperFigures,
  proofToExec,
  rowsOf,
  sectionRows,
  sumOf,
  type CountReport,
  type Row,
} from "./report.js";

export function countsJson(report: CountReport): string {
  const { subject, by, problems } = report;
  const summed = ({ files, counts }: Omit<Row, "name">): object => {
    if (subject !== "loc") return { files: files.length, ...counts };
    const paper = paperFigures(files);
    const ratios = { proofToExec: proofToExec(counts) ?? null, paper: { ...paper, ratio: paper.ratio ?? null } };
    return { files: files.length, ...counts, ...ratios };
  };
  const sectionsOf = (files: Row["files"]): object[] | undefined =>
    hasSections(report) ? sectionRows(subject, files).map((row) => ({ name: row.name, ...summed(row) })) : undefined;
  const files = report.files.map(({ path, section, counts, annotation, complete }) => ({
    path,
    section,
    ...counts,
    classes: annotation?.classes,
    trustedLines: annotation?.trustedLines,
    complete,
  }));
  const groups = (["file", "line", "project"].includes(by) ? undefined : rowsOf(report, "group"))?.map((row) => ({
    name: row.name,
    ...summed(row),
    sections: sectionsOf(row.files),
  }));
  const projects = rowsOf(report, "project").map((row) => ({
    path: row.name,
    ...summed(row),
    sections: sectionsOf(row.files),
  }));
  const totals = summed({ files: report.files, counts: sumOf(subject, report.files) });
  const sections = sectionsOf(report.files);
  const ratios = subject === "loc" ? RATIO_DEFINITIONS : undefined;
  return jsonDocument(
    { subject, files, groups, projects: projects.length > 0 ? projects : undefined, sections, totals, ratios },
    problems,
  );
}

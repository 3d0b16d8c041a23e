import type { Counts } from "../../features/counts/subjects.js";
import { jsonDocument } from "../json.js";
import { hasSections, proofToExec, rowsOf, sectionRows, sumOf, type CountReport, type Row } from "./report.js";

export function countsJson(report: CountReport): string {
  const { subject, by, problems } = report;
  const figures = (counts: Counts): object =>
    subject === "loc" ? { ...counts, proofToExec: proofToExec(counts) ?? null } : counts;
  const summed = ({ files, counts }: Omit<Row, "name">): object => ({ files: files.length, ...figures(counts) });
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
  const groups = (by === "dir" || by === "crate" ? rowsOf(report, "group") : undefined)?.map((row) => ({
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
  return jsonDocument(
    { subject, files, groups, projects: projects.length > 0 ? projects : undefined, sections, totals },
    problems,
  );
}

import type { Assumption, Entry, Location, Reached, Redefinition } from "../../features/diff/model.js";
import { jsonDocument } from "../json.js";
import type { DiffReport } from "./report.js";

const placeOf = ({ path, line }: Location) => ({ path, line });
const standingOf = ({ grows, allowed = false }: Entry) => ({ grows, allowed });
const siteOf = (site: Assumption) => ({ kind: site.kind, weight: site.weight, ...placeOf(site), item: site.item });
const reachedOf = (site: Reached) => ({ ...siteOf(site), certain: site.certain });

function definitionOf(definition: Redefinition) {
  const { name, item, change, code } = definition;
  return { name, item, ...placeOf(definition), change, ...code };
}

/** The JSON document without its version and problems. */
export function diffData(report: DiffReport) {
  return {
    trustsMore: report.failed,
    assumptions: report.assumptions.map((each) => ({
      change: each.change,
      ...siteOf(each),
      before: each.before?.text,
      after: each.after?.text,
      clauses: each.clauses,
      note: each.note,
      from: each.from && siteOf(each.from),
      code: each.code,
      ...standingOf(each),
    })),
    definitions: report.definitions.map((each) => ({
      ...definitionOf(each),
      alters: each.alters.map(reachedOf),
      ...standingOf(each),
    })),
    waivers: report.waivers.map((each) => {
      const { item, rules, reason, coversFile } = each;
      return { ...placeOf(each), item, rules, reason, coversFile, ...standingOf(each) };
    }),
    settings: report.settings.map((each) => {
      const { kind, path, message, details } = each;
      return { kind, path, message, details, ...standingOf(each) };
    }),
    unverified: report.unverified.map((each) => {
      const { item, reason, condition, functions } = each;
      return { ...placeOf(each), item, reason, condition, functions, ...standingOf(each) };
    }),
    theorems: report.theorems.map((each) => ({
      change: each.change,
      ...placeOf(each),
      item: each.item,
      before: each.before?.text,
      after: each.after?.text,
      clauses: each.clauses,
      definitions: each.definitions.map(definitionOf),
      gained: each.gained.map(reachedOf),
      lost: each.lost.map(reachedOf),
      altered: each.altered.map(reachedOf),
      ...standingOf(each),
    })),
    totals: { files: report.fileCount, excluded: report.excluded },
  };
}

export function diffJson(report: DiffReport): string {
  return jsonDocument(diffData(report), report.problems);
}

/** From the analysis to the data of the page. */
import type { Problem } from "../../common/problem.js";
import type { ReadingList } from "../../features/audit/model.js";
import type { LineRange, PageFacts } from "../../features/audit/page-fact.js";
import type { Axiom } from "../../features/axioms/classify.js";
import { at, type TrustAnalysis, type TrustSite } from "../../features/trust/model.js";
import { Lines } from "../../syntax/lines.js";
import { STATUS_PHRASES, definitionsByFile, remarksOn, summaryOf, traitsOf } from "../audit/report.js";
import { statementLines } from "../audit/statement.js";
import type { HistoryReport } from "../history/report.js";
import { printable } from "../terminal.js";
import { folderOf, type Folder, type PageData, type PageReading, type PageSite, type SourceLine } from "./model.js";
import { pack, type Packed } from "./packing.js";

export interface PageFile extends PageFacts {
  readonly path: string;
  readonly text: string;
}

export interface PageReport {
  readonly title: string;
  readonly analysis: TrustAnalysis;
  readonly isTarget: (path: string) => boolean;
  /** Also those that were read only to understand the others. */
  readonly files: readonly PageFile[];
  readonly axioms: readonly Axiom[];
  /** None where no theorem is named or configured. */
  readonly reading: ReadingList | undefined;
  /** How many files the user's exclusions left out. */
  readonly excluded: number;
  readonly problems: readonly Problem[];
}

/** The columns that hold code, in which line ends and indentation are kept. */
const CODE_COLUMNS = new Set<PropertyKey>(["statement", "source", "text"]);

/** Marks that reorder text would mislead an auditor as they would a terminal, so all text is made printable. */
function packed<Row extends object>(rows: readonly Row[]): Packed<Row> {
  const codeLine = (line: string): string => printable(line.replaceAll("\t", "    ")).trimEnd();
  return pack(rows, (text, key) =>
    CODE_COLUMNS.has(key) ? text.split(/\r?\n/).map(codeLine).join("\n") : printable(text),
  );
}

export function pageData(report: PageReport): PageData {
  const { analysis, axioms, problems, reading } = report;
  const { nodes, edges, statuses, nextEdges } = analysis;
  const listed = new Set(analysis.functions);
  const leadsToSite = (node: number): boolean =>
    at(nextEdges, node) >= 0 || at(nodes, node).sites.length > 0 || at(nodes, node).kind === "unread";
  const files = report.files.filter(({ path }) => report.isTarget(path));
  const { sites, sourceLines } = sitesOf(report);
  return {
    title: printable(report.title),
    fileCount: files.length,
    outsideCrates: analysis.outsideCrates.map(printable),
    nodes: packed(nodes.map((node, id) => ({ ...node, status: at(statuses, id), isListed: listed.has(id) }))),
    edges: packed(edges.where((_, to) => leadsToSite(to)).map(edges.get)),
    sites: packed(sites),
    sourceLines: packed(sourceLines),
    folders: packed(foldersOf(files)),
    axioms: packed(
      axioms.map(({ item, path, line, tier, reason, form }) => ({
        item,
        path,
        line,
        tier,
        reason: form === "admitted" ? `is admitted, and ${reason}` : reason,
      })),
    ),
    problems: packed(problems.map(({ path, line, severity, message }) => ({ path, line, severity, message }))),
    reading: reading && readingOf(reading),
  };
}

/**
 * What could not be read in a past commit leaves the page's other figures whole, so it is a warning here. The warnings
 * about the last commit's files are left out, since the page has those of the working tree.
 */
export function chartProblems({ problems }: HistoryReport): Problem[] {
  return problems
    .filter(({ severity, path }) => severity === "error" || path === "")
    .map((problem) => ({ ...problem, severity: "warning", message: `in the history chart: ${problem.message}` }));
}

function sitesOf({ analysis, files, isTarget, reading }: PageReport): { sites: PageSite[]; sourceLines: SourceLine[] } {
  const byPath = new Map(files.map((file) => [file.path, file]));
  const assumed = new Set(reading?.assumptions.map(({ id }) => id));
  const shown = new Map<string, { readonly lines: Lines; readonly numbers: Set<number> }>();
  const show = ({ path, start, end }: TrustSite): readonly LineRange[] => {
    const file = byPath.get(path);
    if (!file) return [];
    const { lines, numbers } = shown.get(path) ?? { lines: new Lines(file.text), numbers: new Set<number>() };
    shown.set(path, { lines, numbers });
    // The file itself does not know of a site that only a macro's use makes.
    const ranges = file.siteLines.get(start) ?? [[lines.lineOf(start), lines.lineOf(Math.max(start, end - 1))]];
    for (const [first, last] of ranges) for (let line = first; line <= last; line++) numbers.add(line);
    return ranges;
  };
  const sites = analysis.sites.map((site, id): PageSite => {
    const reach = at(analysis.reach, id);
    const isListed = isTarget(site.path) || reach.certain + reach.possible > 0 || assumed.has(id);
    const statement = isListed ? statementLines(site.statement).join("\n") : "";
    return { ...site, ...reach, isListed, statement, shownLines: isListed ? show(site) : [] };
  });
  const sourceLines = [...shown].flatMap(([path, { lines, numbers }]) =>
    Array.from(numbers, (line) => ({ path, line, text: lines.text(line) })),
  );
  return { sites, sourceLines };
}

function foldersOf(files: readonly PageFile[]): Folder[] {
  const folders = new Map<string, Folder>();
  for (const { path: file, lines } of files) {
    const path = folderOf(file);
    const { spec = 0, proof = 0, exec = 0, rust = 0 } = folders.get(path) ?? {};
    folders.set(path, {
      path,
      spec: spec + lines.spec,
      proof: proof + lines.proof,
      exec: exec + lines.exec,
      rust: rust + lines.rust,
    });
  }
  return [...folders.values()];
}

function readingOf(list: ReadingList): PageReading {
  const theorems = list.theorems.map(({ node, statement, status }) => ({
    node,
    statement: statementLines(statement).join("\n"),
    standing: STATUS_PHRASES[status],
  }));
  const definitions = definitionsByFile(list)
    .flatMap((file) => file.definitions)
    .map((definition) => {
      const { label, fullName, path, line, trusted, kind, namedBy, source } = definition;
      const traits = [kind, ...remarksOn(definition), ...(trusted === false ? ["outside the trusted files"] : [])];
      return { label, fullName, path, line, trusted, traits: traits.join(", "), namedBy, source };
    });
  return {
    summary: summaryOf(list),
    theorems: packed(theorems),
    assumptions: packed(list.assumptions.map((each) => ({ site: each.id, traits: traitsOf(each).join(", ") }))),
    definitions: packed(definitions),
    files: packed(list.files),
    unread: packed(list.unread.map(({ name, path, line }) => ({ name, path, line }))),
    marksTrust: list.marksTrust,
    outsideCrates: list.outsideCrates.map(printable),
  };
}

import type { Audit } from "../../features/audit/fact.js";
import type { Axiom } from "../../features/axioms/classify.js";
import type { Excerpt } from "../../features/guard/excerpts.js";
import type { Problem } from "../../common/problem.js";
import { at, type TrustAnalysis } from "../../features/trust/model.js";
import { counted, printable } from "../terminal.js";
import type { Folder, PageData, PageNode, PageSite } from "./model.js";
import { pack } from "./packing.js";

export interface AuditedFile extends Audit {
  readonly path: string;
  readonly folder: string;
}

export interface AuditReport {
  readonly title: string;
  readonly analysis: TrustAnalysis;
  readonly isTarget: (path: string) => boolean;
  /** Also those that were read only to understand the others. */
  readonly files: readonly AuditedFile[];
  readonly axioms: readonly Axiom[];
  /** How many files the user's exclusions left out. */
  readonly excluded: number;
  readonly problems: readonly Problem[];
}

/** Marks that reorder text would mislead an auditor as they would a terminal, so all text is made printable. */
export function pageData(report: AuditReport): PageData {
  const { analysis, axioms, problems } = report;
  const { nodes, edges, statuses, nextEdges } = analysis;
  const listed = new Set(analysis.functions);
  const leadsToSite = (node: number): boolean =>
    at(nextEdges, node) >= 0 || at(nodes, node).sites.length > 0 || at(nodes, node).kind === "unread";
  const files = report.files.filter(({ path }) => report.isTarget(path));
  return {
    title: printable(report.title),
    fileCount: files.length,
    outsideCrates: analysis.outsideCrates.map(printable),
    nodes: pack(
      nodes.map((node, id): PageNode => ({ ...node, status: at(statuses, id), isListed: listed.has(id) })),
      printable,
    ),
    edges: pack(edges.where((_, to) => leadsToSite(to)).map(edges.get), printable),
    sites: pack(sitesOf(report), printable),
    folders: pack(foldersOf(files), printable),
    axioms: pack(
      axioms.map(({ item, path, line, tier, reason, form }) => ({
        item,
        path,
        line,
        tier,
        reason: form === "admitted" ? `is admitted, and ${reason}` : reason,
      })),
      printable,
    ),
    problems: pack(
      problems.map(({ path, line, severity, message }) => ({ path, line, severity, message })),
      printable,
    ),
  };
}

function sitesOf({ analysis, files, isTarget }: AuditReport): PageSite[] {
  const byPath = new Map(files.map((file) => [file.path, file]));
  return analysis.sites.map((site, id) => {
    const reach = at(analysis.reach, id);
    const isListed = isTarget(site.path) || reach.certain + reach.possible > 0;
    const excerpt = isListed ? byPath.get(site.path)?.excerpts.get(site.start) : undefined;
    return { ...site, ...reach, isListed, excerpt: excerpt ? excerptLines(excerpt) : [] };
  });
}

function excerptLines({ lines, omitted }: Excerpt): string[] {
  const texts = lines.map(({ text }) => text.replaceAll("\t", "    ").trimEnd());
  const indent = Math.min(...texts.map((text) => text.length - text.trimStart().length));
  const more = omitted > 0 ? [`… ${counted(omitted, "more line")}`] : [];
  const followsGap = (index: number): boolean => index > 0 && at(lines, index).line > at(lines, index - 1).line + 1;
  const shown = texts.flatMap((text, index) => [...(followsGap(index) ? ["…"] : []), printable(text.slice(indent))]);
  return [...shown, ...more];
}

function foldersOf(files: readonly AuditedFile[]): Folder[] {
  const folders = new Map<string, Folder>();
  for (const { folder: path, lines } of files) {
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

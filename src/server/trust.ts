/** The code lenses and hovers, which show what functions rest on. */
import { MarkupKind, type CodeLens, type Hover, type Position } from "vscode-languageserver";
import { at } from "../features/trust/model.js";
import type { FileVerdicts } from "../project/questions/verdicts.js";
import { siteMarkdown, verdictMarkdown, verdictSummary } from "../report/trust/verdict.js";
import type { Range } from "../syntax/tokens.js";
import { rangeIn } from "./diagnostics.js";
import type { OpenFile } from "./workspace.js";

function verdictsOf({ folder, path }: OpenFile): Promise<FileVerdicts | undefined> {
  return folder.project.verdicts({ path, roots: folder.homeOf(path).roots });
}

export async function lensesOf(file: OpenFile): Promise<CodeLens[]> {
  const answer = await verdictsOf(file);
  if (!answer) return [];
  return answer.verdicts.flatMap((verdict) => {
    const node = at(answer.graph.nodes, verdict.node);
    if (node.mode === "spec") return [];
    // A lens without a command's name is shown as plain text.
    return { range: rangeIn(file.document, node), command: { title: verdictSummary(verdict), command: "" } };
  });
}

export async function hoverAt(file: OpenFile, position: Position): Promise<Hover | undefined> {
  const { document, folder, path } = file;
  const answer = await verdictsOf(file);
  if (!answer) return undefined;
  const { graph, verdicts, sites } = answer;
  const offset = document.offsetAt(position);
  const isHere = ({ start, end }: Range): boolean => start <= offset && offset <= end;
  const named = verdicts.filter(({ node }) => isHere(at(graph.nodes, node)));
  // An `assume` may stand in the argument of another.
  const site = sites.findLast(isHere);
  const range = named[0] ? at(graph.nodes, named[0].node) : site;
  if (!range) return undefined;

  // One use of a macro may write several functions.
  const sections = named.map((verdict) => verdictMarkdown(graph, verdict, (each) => folder.uriOf(each)));
  if (site) {
    const { analysis } = await folder.project.trust({ paths: [folder.homeOf(path).path] });
    const index = analysis.sites.findIndex(
      (each) => each.path === path && each.start === site.start && each.kind === site.kind,
    );
    sections.push(siteMarkdown(site, analysis.reach[index]));
  }
  return {
    range: rangeIn(document, range),
    contents: { kind: MarkupKind.Markdown, value: sections.join("\n\n---\n\n") },
  };
}

/** Writes the comment that waives a finding. */
import { SourceFile } from "../syntax/source-file.js";
import { readWaivers } from "../syntax/waivers.js";
import type { Edit, Finding } from "./finding.js";
import { applyEdits } from "./fixing/draft.js";

const REASON = "TODO: say why";

/**
 * The comment goes above the finding's line or at its end, whichever waives fewer of the other findings. There is no
 * edit where neither place waives it, as inside a string of several lines.
 */
export function waiverEdit(file: SourceFile, finding: Finding, others: readonly Finding[]): Edit | undefined {
  const { lines, text } = file;
  const line = lines.lineOf(finding.start);
  const comment = `// proofsweep: allow(${finding.rule}) -- ${REASON}`;
  const indent = /^[ \t]*/.exec(lines.text(line))?.[0] ?? "";
  const insertions = [
    { start: lines.start(line), text: indent + comment + (text.includes("\r\n") ? "\r\n" : "\n") },
    { start: lines.end(line), text: ` ${comment}` },
  ];
  const rivals = others.filter(({ rule }) => rule === finding.rule);
  const working = insertions.flatMap((insertion) => {
    const edit = { ...insertion, end: insertion.start };
    const edited = new SourceFile(file.path, applyEdits(text, [edit]), file.dialect);
    const position = edit.start + edit.text.indexOf(comment);
    const range = edited.shared(readWaivers).find((waiver) => waiver.comment.start === position)?.covers;
    const isCovered = ({ start }: Finding): boolean => {
      const moved = start < edit.start ? start : start + edit.text.length;
      return range !== undefined && range.start <= moved && moved < range.end;
    };
    return isCovered(finding) ? [{ edit, breadth: rivals.filter(isCovered).length }] : [];
  });
  return working.sort((a, b) => a.breadth - b.breadth)[0]?.edit;
}

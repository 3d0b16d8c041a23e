/** Findings and problems in the protocol's terms. */
import { DiagnosticSeverity, DiagnosticTag, Range, type Diagnostic, type TextEdit } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Problem } from "../common/problem.js";
import type { Edit, Finding } from "../engine/finding.js";
import { restatementLines } from "../report/findings/text.js";
import type { Range as Offsets } from "../syntax/tokens.js";

export const SOURCE = "proofsweep";

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
};

/** Editors fade the code that these rules report. */
const RULES_OF_UNUSED_CODE = new Set(["unused-imports", "duplicate-import", "unused-waiver"]);

export function rangeIn(document: TextDocument, { start, end }: Offsets): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

export function textEditOf(document: TextDocument, edit: Edit): TextEdit {
  return { range: rangeIn(document, edit), newText: edit.text };
}

export function diagnosticOf(finding: Finding, document: TextDocument, uriOf: (path: string) => string): Diagnostic {
  const { rule, message, help, chain } = finding;
  const notes = [...restatementLines(finding), ...(help === "" ? [] : [["help", help]])];
  return {
    range: rangeIn(document, finding),
    severity: SEVERITIES[finding.severity],
    code: rule,
    source: SOURCE,
    message: [message, ...notes.map((note) => note.join(": "))].join("\n"),
    tags: RULES_OF_UNUSED_CODE.has(rule) ? [DiagnosticTag.Unnecessary] : undefined,
    relatedInformation: chain?.map(({ path, line, column, endLine, endColumn, message }) => ({
      location: { uri: uriOf(path), range: Range.create(line - 1, column - 1, endLine - 1, endColumn - 1) },
      message,
    })),
  };
}

/** It covers its line. In a file that is not open, the line's length is not known, and it marks the start. */
export function diagnosticOfProblem({ line = 1, severity, message }: Problem, document?: TextDocument): Diagnostic {
  const length = document?.getText(Range.create(line - 1, 0, line, 0)).trimEnd().length ?? 0;
  const range = Range.create(line - 1, 0, line - 1, length);
  return { range, severity: SEVERITIES[severity], source: SOURCE, message };
}

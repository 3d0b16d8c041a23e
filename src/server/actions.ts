/** Code actions: a finding's fix and waiver, and the fixes of a whole file. */
import {
  CodeActionKind,
  CodeActionTriggerKind,
  type ClientCapabilities,
  type CodeAction,
  type CodeActionParams,
  type WorkspaceEdit,
} from "vscode-languageserver";
import type { Edit } from "../engine/finding.js";
import { remedies, safeFixes } from "../project/questions/edits.js";
import { SOURCE, diagnosticOf, textEditOf } from "./diagnostics.js";
import type { FileReview } from "./reviews.js";
import type { OpenFile } from "./workspace.js";

const FILE_ACTIONS = [
  { kind: CodeActionKind.SourceFixAll, scope: "all", title: "Apply all safe fixes (proofsweep)" },
  { kind: CodeActionKind.SourceOrganizeImports, scope: "imports", title: "Organize imports (proofsweep)" },
] as const;

export const ACTION_KINDS = [
  CodeActionKind.QuickFix,
  ...FILE_ACTIONS.flatMap(({ kind }) => [kind, `${kind}.${SOURCE}`]),
];

/** Each finding's edits are tried on a copy of the file, and a selection may span thousands of findings. */
const MOST_FINDINGS = 20;

/** What an action carries until the client asks for its edit. */
export interface Deferred {
  readonly uri: string;
  readonly scope: (typeof FILE_ACTIONS)[number]["scope"];
}

export function isAsked(kind: string, only: readonly string[] | undefined): boolean {
  return only?.some((asked) => asked === "" || `${kind}.`.startsWith(`${asked}.`)) ?? true;
}

export class Actions {
  constructor(private readonly client: ClientCapabilities) {}

  async ofFindings(file: OpenFile, { findings }: FileReview, { range }: CodeActionParams): Promise<CodeAction[]> {
    const { document, folder, path } = file;
    const [from, to] = [document.offsetAt(range.start), document.offsetAt(range.end)];
    const chosen = findings.filter(({ start, end }) => start <= to && from <= end).slice(0, MOST_FINDINGS);
    if (chosen.length === 0) return [];
    const found = await folder.project.run((environment) => remedies(environment, path, chosen, findings));
    return found.flatMap(({ finding, fix, waiver }) => {
      const { rule, help } = finding;
      const diagnostics = [diagnosticOf(finding, document, (each) => folder.uriOf(each))];
      const action = (title: string, edits: readonly Edit[], isPreferred = false): CodeAction => {
        return { title, kind: CodeActionKind.QuickFix, diagnostics, isPreferred, edit: this.editOf(file, edits) };
      };
      const isSafe = finding.fix?.safe ?? false;
      const fixTitle = `Fix ${rule}${isSafe ? "" : " (unsafe)"}${help === "" ? "" : `: ${help}`}`;
      return [
        ...(fix ? [action(fixTitle, fix, isSafe)] : []),
        ...(waiver ? [action(`Waive ${rule} here`, [waiver])] : []),
      ];
    });
  }

  /** These may read the whole crate, so their edits are not worked out for a mere move of the cursor. */
  async ofFile(file: OpenFile, { context: { only, triggerKind } }: CodeActionParams): Promise<CodeAction[]> {
    if (!only && triggerKind === CodeActionTriggerKind.Automatic) return [];
    const defers = !only && this.client.textDocument?.codeAction?.resolveSupport?.properties.includes("edit");
    const actions: CodeAction[] = [];
    for (const { kind: general, scope, title } of FILE_ACTIONS) {
      const kind = [general, `${general}.${SOURCE}`].find((each) => isAsked(each, only));
      if (kind === undefined) continue;
      const edits = defers ? undefined : await this.fixesOf(file, scope);
      if (!edits) actions.push({ title, kind, data: { uri: file.document.uri, scope } satisfies Deferred });
      else if (edits.length > 0) actions.push({ title, kind, edit: this.editOf(file, edits) });
    }
    return actions;
  }

  async resolve(file: OpenFile, action: CodeAction, { scope }: Deferred): Promise<CodeAction> {
    return { ...action, edit: this.editOf(file, await this.fixesOf(file, scope)) };
  }

  private fixesOf({ folder, path }: OpenFile, scope: Deferred["scope"]): Promise<Edit[]> {
    return folder.project.run((environment) => safeFixes(environment, path, scope));
  }

  /** With the document's version, a client refuses edits that were meant for an earlier text. */
  private editOf({ document }: OpenFile, given: readonly Edit[]): WorkspaceEdit {
    const { uri, version } = document;
    const edits = given.map((edit) => textEditOf(document, edit));
    return this.client.workspace?.workspaceEdit?.documentChanges
      ? { documentChanges: [{ textDocument: { uri, version }, edits }] }
      : { changes: { [uri]: edits } };
  }
}

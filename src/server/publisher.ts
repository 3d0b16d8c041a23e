/** Gets diagnostics to the client: by pushing them, or by answering a client that pulls. */
import { isDeepStrictEqual } from "node:util";
import type { Connection, Diagnostic } from "vscode-languageserver";
import { diagnosticOf, diagnosticOfProblem } from "./diagnostics.js";
import type { FileReview } from "./reviews.js";
import type { OpenFile, Workspace } from "./workspace.js";

export class Publisher {
  /** By the URI of an open file, what its review shows in each file. A bad configuration is shown in its own. */
  private readonly byReview = new Map<string, Map<string, Diagnostic[]>>();
  /** By URI, what the client shows. */
  private readonly shown = new Map<string, Diagnostic[]>();
  /** The URIs that the client pulls. Pushing too would show each diagnostic twice. */
  private readonly pulled = new Set<string>();

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
  ) {}

  diagnosticsOf(uri: string): Diagnostic[] {
    const all = [...this.byReview.values()].flatMap((byFile) => byFile.get(uri) ?? []);
    return [...new Map(all.map((diagnostic) => [JSON.stringify(diagnostic), diagnostic])).values()];
  }

  /** An edit is always answered, even with the same diagnostics, since the client may have moved or dropped them. */
  publish({ document, folder, path }: OpenFile, review: FileReview, followsEdit: boolean): void {
    const { workspace } = this;
    const uriOf = (each: string): string => (each === path ? document.uri : workspace.uriOf(folder, each));
    const byFile = new Map([[document.uri, review.findings.map((finding) => diagnosticOf(finding, document, uriOf))]]);
    for (const problem of review.problems) {
      const uri = uriOf(problem.path);
      byFile.set(uri, [...(byFile.get(uri) ?? []), diagnosticOfProblem(problem, workspace.fileAt(uri)?.document)]);
    }
    const affected = new Set([...byFile.keys(), ...(this.byReview.get(document.uri)?.keys() ?? [])]);
    this.byReview.set(document.uri, byFile);
    for (const uri of affected) this.send(uri, followsEdit && uri === document.uri);
  }

  withdraw(closed: string): void {
    const affected = [...(this.byReview.get(closed)?.keys() ?? [])];
    this.byReview.delete(closed);
    if (this.pulled.delete(closed)) this.shown.delete(closed);
    for (const uri of affected) this.send(uri, uri === closed);
  }

  stopPushing(uri: string): void {
    const file = this.workspace.fileAt(uri);
    if (!file || this.pulled.has(uri)) return;
    this.pulled.add(uri);
    if (this.shown.has(uri)) this.connection.sendDiagnostics({ uri, diagnostics: [] }).catch(ignore);
  }

  private send(uri: string, isAwaited: boolean): void {
    const diagnostics = this.diagnosticsOf(uri);
    if (!isAwaited && isDeepStrictEqual(diagnostics, this.shown.get(uri) ?? [])) return;
    if (diagnostics.length > 0) this.shown.set(uri, diagnostics);
    else this.shown.delete(uri);
    const version = this.workspace.fileAt(uri)?.document.version;
    if (!this.pulled.has(uri)) this.connection.sendDiagnostics({ uri, version, diagnostics }).catch(ignore);
    else if (!isAwaited) this.connection.languages.diagnostics.refresh().catch(ignore);
  }
}

/** For a message that the client refuses, or that cannot be sent because the client has gone. */
export function ignore(): void {}

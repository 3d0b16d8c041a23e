/** Speaks the Language Server Protocol, and hands each message to the part that answers it. */
import {
  CodeActionKind,
  CodeActionTriggerKind,
  CodeLensRefreshRequest,
  DidChangeWatchedFilesNotification,
  DidChangeWorkspaceFoldersNotification,
  DocumentDiagnosticReportKind,
  LSPErrorCodes,
  ResponseError,
  TextDocumentSyncKind,
  TextDocuments,
  createConnection,
  type CancellationToken,
  type ClientCapabilities,
  type Connection,
  type InitializeParams,
  type InitializeResult,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import manifest from "../../package.json" with { type: "json" };
import { UsageError, causeOf } from "../common/problem.js";
import { ACTION_KINDS, Actions, isAsked, type Deferred } from "./actions.js";
import { SOURCE } from "./diagnostics.js";
import { Publisher, ignore } from "./publisher.js";
import { Reviewer } from "./reviewer.js";
import { isSource } from "./reviews.js";
import { hoverAt, lensesOf } from "./trust.js";
import { Workspace, locationOf, type OpenFile } from "./workspace.js";

/** The client's watcher may see what the server's own cannot, as on a network disk. */
const WATCHED_GLOBS = ["**/*.rs", "**/Cargo.toml", "**/proofsweep.toml", "**/*baseline*.json", "**/.gitignore"];
const LENS_REFRESH_MS = 300;

/** An older client names only a root, and a minimal one may leave out its capabilities. */
type Greeting = Partial<Pick<InitializeParams, "capabilities" | "workspaceFolders">> & { rootUri?: string | null };

/** Never returns: the connection ends the process when the client leaves. */
export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): Promise<never> {
  new Server(createConnection(input, output)).listen();
  return new Promise(ignore);
}

class Server {
  private client: ClientCapabilities = {};
  private readonly workspace: Workspace;
  private readonly reviewer: Reviewer;
  private readonly publisher: Publisher;
  private lensRefresh: NodeJS.Timeout | undefined;

  constructor(private readonly connection: Connection) {
    this.workspace = new Workspace({
      onChange: (edited) => {
        this.reviewer.schedule(edited);
        this.refreshLenses();
      },
      warn: (message) => {
        connection.window.showWarningMessage(`proofsweep: ${message}`);
      },
    });
    this.publisher = new Publisher(connection, this.workspace);
    this.reviewer = new Reviewer(this.workspace, this.publisher.publish.bind(this.publisher), (error) => {
      connection.window.showErrorMessage(`proofsweep: internal error: ${causeOf(error)}`);
    });
  }

  listen(): void {
    this.connection.onInitialize((params) => this.initialize(params));
    this.followChanges();
    this.answerRequests();
    this.connection.listen();
  }

  private initialize({ capabilities, workspaceFolders, rootUri }: Greeting): InitializeResult {
    this.client = capabilities ?? {};
    const folders = workspaceFolders?.map(({ uri }) => uri) ?? (typeof rootUri === "string" ? [rootUri] : []);
    this.workspace.changeFolders(folders);
    // A client that pulls, but cannot be told to pull again, would miss the effects of a change in another file.
    const offersPull = this.isPulling || !this.client.textDocument?.diagnostic;
    return {
      serverInfo: { name: SOURCE, version: manifest.version },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
        diagnosticProvider: offersPull ? { interFileDependencies: true, workspaceDiagnostics: false } : undefined,
        codeActionProvider: { codeActionKinds: ACTION_KINDS, resolveProvider: true },
        codeLensProvider: {},
        hoverProvider: true,
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      },
    };
  }

  private get isPulling(): boolean {
    const { textDocument, workspace } = this.client;
    return textDocument?.diagnostic !== undefined && workspace?.diagnostics?.refreshSupport === true;
  }

  private followChanges(): void {
    const { connection, workspace } = this;
    const documents = new TextDocuments(TextDocument);
    documents.onDidChangeContent(({ document }) => {
      workspace.update(document);
    });
    documents.onDidClose(({ document }) => {
      workspace.close(document.uri);
      this.publisher.withdraw(document.uri);
    });
    documents.listen(connection);
    connection.onDidChangeWatchedFiles(({ changes }) => {
      for (const location of changes.flatMap(({ uri }) => locationOf(uri) ?? [])) workspace.refresh(location);
    });
    connection.onInitialized(() => {
      connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event: { added, removed } }) => {
        workspace.changeFolders(
          added.map(({ uri }) => uri),
          removed.map(({ uri }) => uri),
        );
      });
      if (!this.client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
      const watchers = WATCHED_GLOBS.map((globPattern) => ({ globPattern }));
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(ignore);
    });
  }

  private answerRequests(): void {
    const { connection, reviewer, publisher } = this;
    connection.languages.diagnostics.on(async ({ textDocument: { uri } }) => {
      if (this.isPulling) publisher.stopPushing(uri);
      // A client that can be told to pull again need not wait for the rules that read the whole crate.
      await (this.isPulling ? reviewer.afterEdited() : reviewer.complete(uri));
      return { kind: DocumentDiagnosticReportKind.Full, items: publisher.diagnosticsOf(uri) };
    });
    connection.onCodeLens(async ({ textDocument }, token) => {
      // The request holds no position, so it is about the latest text. Some clients never ask again after a refusal.
      await reviewer.afterEdited();
      return this.answer(textDocument.uri, token, lensesOf);
    });
    connection.onHover(({ textDocument, position }, token) =>
      this.answer(textDocument.uri, token, (file) => hoverAt(file, position)),
    );
    connection.onCodeAction((params, token) =>
      this.answer(params.textDocument.uri, token, async (file) => {
        const actions = new Actions(this.client);
        const { uri } = file.document;
        const { only, triggerKind } = params.context;
        const isAutomatic = triggerKind === CodeActionTriggerKind.Automatic;
        const review = isAsked(CodeActionKind.QuickFix, only)
          ? await (isAutomatic ? reviewer.latest(uri) : reviewer.complete(uri))
          : undefined;
        const quickFixes = review ? await actions.ofFindings(file, review, params) : [];
        return [...quickFixes, ...(await actions.ofFile(file, params))];
      }),
    );
    connection.onCodeActionResolve(async (action, token) => {
      const deferred = action.data as Deferred | undefined;
      const resolve = (file: OpenFile) => deferred && new Actions(this.client).resolve(file, action, deferred);
      return (await this.answer(deferred?.uri ?? "", token, async (file) => resolve(file))) ?? action;
    });
  }

  /** Answers a request about an open source file, after its diagnostics, unless the request is superseded by then. */
  private async answer<Result>(
    uri: string,
    token: CancellationToken,
    work: (file: OpenFile) => Promise<Result | undefined>,
  ): Promise<Result | null> {
    const file = this.workspace.fileAt(uri);
    if (!file || !isSource(file)) return null;
    const { version } = file.document;
    const checkCurrent = (): void => {
      if (token.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, "cancelled");
      if (this.workspace.fileAt(uri) !== file || file.document.version !== version)
        throw new ResponseError(LSPErrorCodes.ContentModified, "the document has changed");
    };
    await this.reviewer.afterEdited();
    checkCurrent();
    try {
      const result = await work(file);
      checkCurrent();
      return result ?? null;
    } catch (error) {
      // The diagnostics already show a bad configuration.
      if (error instanceof UsageError) return null;
      throw error;
    }
  }

  /** A client asks again for the lenses of the edited file by itself, but not for those of the others. */
  private refreshLenses(): void {
    if (!this.client.workspace?.codeLens?.refreshSupport || this.workspace.openFiles.length === 0) return;
    clearTimeout(this.lensRefresh);
    this.lensRefresh = setTimeout(() => {
      this.connection.sendRequest(CodeLensRefreshRequest.type).catch(ignore);
    }, LENS_REFRESH_MS);
  }
}

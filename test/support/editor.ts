// A language client that speaks the protocol to the built server, byte by byte.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { BIN } from "./project.js";

export const codesOf = (diagnostics) => diagnostics.map(({ code }) => code);

export class Editor {
  /** Every message from the server, in order. */
  messages = [];
  documents = new Map();
  #lastId = 0;
  #unread = Buffer.alloc(0);
  #waiting = new Set();

  /** `root` is the folder that paths are relative to. It is also the workspace, unless `params` name others. */
  static async start(root, params = {}) {
    const editor = new Editor(root);
    const all = { processId: process.pid, rootUri: editor.uri("."), capabilities: {}, ...params };
    editor.capabilities = (await editor.ask("initialize", all)).capabilities;
    editor.tell("initialized", {});
    return editor;
  }

  constructor(root) {
    this.root = root;
    this.child = spawn(process.execPath, [BIN, "server", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
    this.exited = once(this.child, "exit").then(([status]) => status);
    this.child.stdout.on("data", (bytes) => this.#read(bytes));
    onTestFinished(() => this.child.kill());
  }

  #read(bytes) {
    this.#unread = Buffer.concat([this.#unread, bytes]);
    for (let end; (end = this.#unread.indexOf("\r\n\r\n")) >= 0;) {
      const header = this.#unread.subarray(0, end).toString();
      const length = Number(/^Content-Length: (\d+)$/.exec(header)?.[1]);
      if (!length) throw new Error(`standard output holds more than the protocol: ${header}`);
      if (this.#unread.length < end + 4 + length) return;
      const message = JSON.parse(this.#unread.subarray(end + 4, end + 4 + length).toString());
      this.#unread = this.#unread.subarray(end + 4 + length);
      if (message.method && "id" in message) this.send({ id: message.id, result: null });
      this.messages.push(message);
      for (const check of this.#waiting) check();
    }
  }

  /** Resolves with what `find` gives, as soon as it gives something. */
  until(find) {
    return new Promise((resolve) => {
      const check = () => {
        const found = find();
        if (!found) return;
        this.#waiting.delete(check);
        resolve(found);
      };
      this.#waiting.add(check);
      check();
    });
  }

  send(message) {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    this.child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  tell(method, params) {
    this.send({ method, params });
  }

  /** The whole response, which may hold an error. */
  request(method, params, id = ++this.#lastId) {
    this.send({ id, method, params });
    return this.until(() => this.messages.findLast((message) => message.id === id && !message.method));
  }

  async ask(method, params) {
    const { result, error } = await this.request(method, params);
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }

  uri(path) {
    return pathToFileURL(join(this.root, path)).href;
  }

  text(path) {
    return this.documents.get(path).getText();
  }

  open(path, text = readFileSync(join(this.root, path), "utf8")) {
    const textDocument = { uri: this.uri(path), languageId: "rust", version: 0, text };
    this.documents.set(path, TextDocument.create(textDocument.uri, "rust", 0, text));
    this.tell("textDocument/didOpen", { textDocument });
  }

  /** Replaces the first `old` in the text, and sends only that range. */
  replace(path, old, text) {
    const document = this.documents.get(path);
    const contentChanges = [{ range: this.rangeOf(path, old), text }];
    const { uri, version } = TextDocument.update(document, contentChanges, document.version + 1);
    this.tell("textDocument/didChange", { textDocument: { uri, version }, contentChanges });
  }

  close(path) {
    this.documents.delete(path);
    this.tell("textDocument/didClose", { textDocument: { uri: this.uri(path) } });
  }

  rangeOf(path, part) {
    const document = this.documents.get(path);
    const start = document.getText().indexOf(part);
    if (start < 0) throw new Error(`${path} does not hold ${part}`);
    return { start: document.positionAt(start), end: document.positionAt(start + part.length) };
  }

  published(path) {
    return this.messages
      .filter(({ method, params }) => method === "textDocument/publishDiagnostics" && params.uri === this.uri(path))
      .map(({ params }) => params);
  }

  /** Waits until what was last pushed for the present text passes the test. */
  diagnostics(path, passes = () => true) {
    return this.until(() => {
      const last = this.published(path).at(-1);
      return last && last.version === this.documents.get(path)?.version && passes(last.diagnostics) && last.diagnostics;
    });
  }

  async pull(path) {
    return (await this.ask("textDocument/diagnostic", { textDocument: { uri: this.uri(path) } })).items;
  }

  at(path, part) {
    return { textDocument: { uri: this.uri(path) }, position: this.rangeOf(path, part).start };
  }

  async hover(path, part) {
    return (await this.ask("textDocument/hover", this.at(path, part)))?.contents.value;
  }

  /** The lenses' titles, by the name that each stands over. */
  async lenses(path) {
    const lenses = await this.ask("textDocument/codeLens", { textDocument: { uri: this.uri(path) } });
    const document = this.documents.get(path);
    return Object.fromEntries((lenses ?? []).map(({ range, command }) => [document.getText(range), command.title]));
  }

  actions(path, part, context = {}) {
    const params = { textDocument: { uri: this.uri(path) }, range: this.rangeOf(path, part) };
    return this.ask("textDocument/codeAction", { ...params, context: { diagnostics: [], ...context } });
  }

  /** The text that an action would leave. */
  applied(path, { edit }) {
    const edits = edit.changes?.[this.uri(path)] ?? edit.documentChanges[0].edits;
    return TextDocument.applyEdits(this.documents.get(path), edits);
  }
}

/** Types into one file of a project, and measures the language server's delays and memory. */
import { execFileSync, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { PublishDiagnosticsNotification, createProtocolConnection } from "vscode-languageserver/node";
import { env, median, proofsweep, timeOf, type NodeBinary, type Run } from "./measure.js";

/** The first edits pay for reading the project and for compiling. */
const WARM_UP_EDITS = 3;
const MEMORY_EDITS = 1000;
const MEMORY_WINDOW = 200;

interface Sample {
  readonly toDiagnostics: number;
  readonly toVerdict: number;
  /** Resident, in MiB. */
  readonly memory: number;
}

export interface Session {
  readonly node: NodeBinary;
  readonly project: string;
  readonly cwd: string;
  /** The absolute path of the file to edit. It is not written. */
  readonly path: string;
}

export async function delayRows(session: Session, yardstick: Run, rounds: number): Promise<string[][]> {
  const samples = (await edit(session, WARM_UP_EDITS + 2 * rounds)).slice(WARM_UP_EDITS);
  const theirs = median(Array.from({ length: rounds }, () => timeOf(yardstick)));
  const row = (goal: string, times: number[]): string[] =>
    rowOf(session, `An edit in ${session.project}, to ${goal}`, samples, times, "ast-grep", median(times) / theirs);
  return [
    row(
      "its diagnostics",
      samples.map(({ toDiagnostics }) => toDiagnostics),
    ),
    row(
      "a fresh verdict",
      samples.map(({ toVerdict }) => toVerdict),
    ),
  ];
}

/** Memory rises and falls with garbage collection, so the peaks of two stretches are compared. */
export async function memoryRow(session: Session): Promise<string[]> {
  const samples = await edit(session, MEMORY_EDITS);
  const growth = peakOf(samples.slice(-MEMORY_WINDOW)) / peakOf(samples.slice(0, MEMORY_WINDOW));
  const input = `${MEMORY_EDITS.toLocaleString("en")} edits in ${session.project}`;
  const times = samples.map(({ toVerdict }) => toVerdict);
  return rowOf(session, input, samples, times, `Memory in the first ${MEMORY_WINDOW}`, growth);
}

function rowOf(
  { node }: Session,
  input: string,
  samples: Sample[],
  times: number[],
  yardstick: string,
  ratio: number,
): string[] {
  return [
    "`server`",
    input,
    node.version,
    median(times).toFixed(2),
    peakOf(samples).toFixed(0),
    yardstick,
    ratio.toFixed(2),
  ];
}

function peakOf(samples: readonly Sample[]): number {
  return Math.max(...samples.map(({ memory }) => memory));
}

/** Each edit changes a lemma's body. It is timed until the diagnostics come, and until a theorem's hover has. */
async function edit({ node, cwd, path }: Session, count: number): Promise<Sample[]> {
  const [program, ...words] = proofsweep(node, "server");
  const child = spawn(program, words, { cwd, env, stdio: ["pipe", "pipe", "inherit"] });
  const connection = createProtocolConnection(child.stdout, child.stdin);
  connection.listen();
  const uri = pathToFileURL(path).href;
  const original = readFileSync(path, "utf8");
  const theorem = "proof fn theorem_typed() { lemma_typed(); } }";
  const position = { line: original.split("\n").length + 1, character: theorem.indexOf("theorem") };
  try {
    await connection.sendRequest("initialize", { rootUri: pathToFileURL(cwd).href, capabilities: {} });
    await connection.sendNotification("textDocument/didOpen", {
      textDocument: { uri, languageId: "rust", version: 0, text: original },
    });
    const samples: Sample[] = [];
    for (let version = 1; version <= count; version++) {
      const claim = `value_${version} > 0`;
      const text = `${original}\nverus! { proof fn lemma_typed() { assume(${claim}); }\n${theorem}\n`;
      const published = new Promise<void>((resolve, reject) => {
        connection.onNotification(PublishDiagnosticsNotification.type, (params) => {
          if (params.uri === uri && params.version === version) resolve();
        });
        child.removeAllListeners("exit").once("exit", () => {
          reject(new Error("the server ended"));
        });
      });
      const start = performance.now();
      await connection.sendNotification("textDocument/didChange", {
        textDocument: { uri, version },
        contentChanges: [{ text }],
      });
      await published;
      const toDiagnostics = (performance.now() - start) / 1000;
      const hover = await connection.sendRequest("textDocument/hover", { textDocument: { uri }, position });
      const toVerdict = (performance.now() - start) / 1000;
      if (!JSON.stringify(hover).includes(claim)) throw new Error(`the verdict in ${path} did not follow an edit`);
      const memory = Number(execFileSync("ps", ["-o", "rss=", "-p", String(child.pid)], { encoding: "utf8" })) / 1024;
      samples.push({ toDiagnostics, toVerdict, memory });
    }
    return samples;
  } finally {
    connection.dispose();
    child.kill();
  }
}

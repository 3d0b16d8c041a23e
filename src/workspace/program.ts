/** Runs an outside program, never through a shell. */
import { spawn } from "node:child_process";
import { UsageError, causeOf, errorCode } from "../analysis/problem.js";

export interface Finished {
  readonly succeeded: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

export interface ProgramOptions {
  readonly cwd?: string;
  /** Added to this process's environment. */
  readonly env?: Readonly<Record<string, string>>;
}

/** Far below the longest string that Node can make. Of more output than this, the end is kept. */
const MAX_OUTPUT_BYTES = 200_000_000;

function collect(stream: NodeJS.ReadableStream): () => string {
  const chunks: Buffer[] = [];
  let size = 0;
  stream.on("data", (chunk: Buffer) => {
    chunks.push(chunk);
    size += chunk.length;
    while (size > MAX_OUTPUT_BYTES) size -= chunks.shift()?.length ?? size;
  });
  return () => Buffer.concat(chunks).toString();
}

/** Throws only where the program cannot be started. */
export function runProgram(program: string, args: readonly string[], options: ProgramOptions = {}): Promise<Finished> {
  return new Promise((resolve, reject) => {
    const env = { ...process.env, ...options.env };
    const child = spawn(program, args, { cwd: options.cwd, env, stdio: ["ignore", "pipe", "pipe"] });
    const stdout = collect(child.stdout);
    const stderr = collect(child.stderr);
    child.on("error", (error) => {
      const cause = errorCode(error) === "ENOENT" ? "is not on the PATH" : `cannot be started: ${causeOf(error)}`;
      reject(new UsageError(`this needs ${program}, which ${cause}`));
    });
    child.on("close", (status, signal) => {
      const ending = signal ? `\nerror: ${program} was stopped by ${signal}` : "";
      resolve({ succeeded: status === 0, stdout: stdout(), stderr: stderr() + ending });
    });
  });
}

const MAX_COMPLAINT_LINES = 8;

/** Why git or cargo failed, on one line: its first error with the lines that explain it. */
export function complaintOf({ stderr }: Finished): string {
  const lines = stderr
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "" && line !== "Caused by:");
  const first = lines.findIndex((line) => /(?:^|: )(?:error|fatal)(?:\[\w+\])?: /.test(line));
  const said = first < 0 ? lines.slice(-MAX_COMPLAINT_LINES) : lines.slice(first, first + MAX_COMPLAINT_LINES);
  return said.join("; ").replace(/^(?:error|fatal): /, "") || "it failed without a message";
}

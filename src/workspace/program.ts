/** Runs outside programs. None of them, nor anything that they start, goes on once we have been stopped. */
import { spawn, spawnSync, type ChildProcess } from "node:child_process";
import { UsageError, causeOf, errorCode } from "../common/problem.js";

export interface Finished {
  readonly succeeded: boolean;
  readonly timedOut: boolean;
  /** How it ended, such as "exit status 1". */
  readonly ending: string;
  readonly stdout: string;
  readonly stderr: string;
}

export interface ProgramOptions {
  readonly cwd?: string;
  /** Added to this process's environment. */
  readonly env?: Readonly<Record<string, string>>;
  /** Ends the program with all that it started. */
  readonly stop?: AbortSignal | undefined;
  /** The time, by `Date.now()`, at which the same happens. */
  readonly deadline?: number | undefined;
  /** Leaves the program our terminal, on which ssh may ask for a passphrase. Only the program itself is then ended. */
  readonly keepsTerminal?: boolean;
}

/** Far below the longest string that Node can make. Of more output than this, the end is kept. */
const MAX_OUTPUT_BYTES = 200_000_000;
const MAX_TIMER_MS = 2 ** 31 - 1;
const HAS_PROCESS_GROUPS = process.platform !== "win32";

/** Never through a shell. Throws only where the program cannot be started. */
export function runProgram(program: string, args: readonly string[], options: ProgramOptions = {}): Promise<Finished> {
  return run(program, args, false, options);
}

/** Runs a user's command line in the shell. */
export function runShellCommand(command: string, options: ProgramOptions): Promise<Finished> {
  return run(command, [], true, options);
}

function run(program: string, args: readonly string[], shell: boolean, options: ProgramOptions): Promise<Finished> {
  const { cwd, stop, deadline } = options;
  const detached = HAS_PROCESS_GROUPS && !options.keepsTerminal;
  const env = { ...process.env, ...options.env };
  const child = spawn(program, args, { cwd, env, shell, detached, stdio: ["ignore", "pipe", "pipe"] });
  const [stdout, stderr] = [collect(child.stdout), collect(child.stderr)];
  const victim = child.pid === undefined ? undefined : detached ? -child.pid : child.pid;
  const watchdog = victim === undefined ? undefined : startWatchdog(victim);
  let timedOut = false;
  const end = (): void => {
    if (victim !== undefined) kill(victim);
  };
  const expire = (): void => {
    timedOut = true;
    end();
  };
  const timer = deadline === undefined ? undefined : setTimeout(expire, Math.min(deadline - Date.now(), MAX_TIMER_MS));
  stop?.addEventListener("abort", end);

  return new Promise<Finished>((resolve, reject) => {
    const finish = (status: number | null, signal: string | null): void => {
      const ending = timedOut ? "timed out" : (signal ?? `exit status ${String(status)}`);
      const notice = signal && !shell ? `\nerror: ${program} ${timedOut ? ending : `was stopped by ${signal}`}` : "";
      resolve({ succeeded: status === 0, timedOut, ending, stdout: stdout(), stderr: stderr() + notice });
    };
    child.on("error", (error) => {
      const cause = errorCode(error) === "ENOENT" ? "is not on the PATH" : `cannot be started: ${causeOf(error)}`;
      reject(new UsageError(`this needs ${shell ? "a shell" : program}, which ${cause}`));
    });
    // A build server that a command leaves running may hold the pipes open for ever.
    child.on("exit", (status, signal) => (shell || signal) && setImmediate(finish, status, signal));
    child.on("close", finish);
  }).finally(() => {
    clearTimeout(timer);
    stop?.removeEventListener("abort", end);
    watchdog?.kill("SIGKILL");
    child.stdout.destroy();
    child.stderr.destroy();
  });
}

/** A shell that kills the victim when our end of its pipe closes. Unlike a signal handler, this also covers SIGKILL. */
function startWatchdog(victim: number): ChildProcess | undefined {
  if (!HAS_PROCESS_GROUPS) return undefined;
  const args = ["-c", 'read -r line; kill -s KILL -- "$0"', String(victim)];
  return spawn("/bin/sh", args, { detached: true, stdio: ["pipe", "ignore", "ignore"] }).on("error", () => undefined);
}

/** `victim` is a process id, or a process group's id negated. */
function kill(victim: number): void {
  try {
    if (HAS_PROCESS_GROUPS) process.kill(victim, "SIGKILL");
    else spawnSync("taskkill", ["/pid", String(victim), "/t", "/f"]);
  } catch {
    // It has ended by itself.
  }
}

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

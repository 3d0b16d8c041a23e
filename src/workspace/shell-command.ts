import { spawn } from "node:child_process";
import { causeOf } from "../analysis/problem.js";

export interface CommandResult {
  readonly passed: boolean;
  /** How it ended, such as "exit status 1". */
  readonly ending: string;
  /** The end of what it printed on both streams. */
  readonly output: string;
}

const KEPT_OUTPUT = 4000;
const HAS_PROCESS_GROUPS = process.platform !== "win32";

/** Runs a user's command line in the shell. When `stop` fires, it ends with everything that it started. */
export function runShellCommand(command: string, stop: AbortSignal): Promise<CommandResult> {
  return new Promise((resolve) => {
    const child = spawn(command, { shell: true, detached: HAS_PROCESS_GROUPS, stdio: ["ignore", "pipe", "pipe"] });
    let output = "";
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding("utf8").on("data", (text: string) => (output = (output + text).slice(-KEPT_OUTPUT)));

    const kill = (): void => {
      try {
        if (child.pid !== undefined) process.kill(HAS_PROCESS_GROUPS ? -child.pid : child.pid, "SIGKILL");
      } catch {
        // It has ended by itself.
      }
    };
    const finish = (passed: boolean, ending: string): void => {
      stop.removeEventListener("abort", kill);
      child.stdout.destroy();
      child.stderr.destroy();
      resolve({ passed, ending, output });
    };
    stop.addEventListener("abort", kill);
    child.on("error", (error) => {
      finish(false, causeOf(error));
    });
    // Not "close": a build server that it leaves running may hold the pipes open for ever.
    child.on("exit", (status, signal) => {
      setImmediate(finish, status === 0, signal ?? `exit status ${String(status)}`);
    });
  });
}

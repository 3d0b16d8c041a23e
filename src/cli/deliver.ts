/** Runs a command and puts its outcome where the user asked. */
import { stripVTControlCharacters } from "node:util";
import { UsageError, causeOf, errorCode, hasErrors, type Problem } from "../common/problem.js";
import { formatOfFile, whole, type Rendering } from "./commands/support/command.js";
import { progressBar } from "./commands/support/progress.js";
import { asLines, printable, problemLines, styleFor } from "../report/terminal.js";
import { Disk } from "../workspace/files/disk.js";
import { Outputs } from "../workspace/outputs.js";
import type { Request } from "./request.js";

export const INCOMPLETE = 2;

function wantsColour(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== "0" : stream.isTTY && TERM !== "dumb";
}

function textOf(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

/** Returns the exit status. */
export async function deliver({ command, args, words }: Request): Promise<number> {
  const output = "output" in command.options ? undefined : textOf(args.output);
  const format = formatOfFile(command.formats, output, args);
  const log = textOf(args.log);
  const disk = new Disk(process.cwd());
  const outputs = new Outputs(disk);
  const checkDestinations = (): void => {
    for (const path of [output, log]) if (path !== undefined) outputs.check(path);
  };
  // Once before the command changes anything, and once more when its inputs are known.
  checkDestinations();
  const isShared = output !== undefined && log !== undefined && disk.realPath(output) === disk.realPath(log);
  if (isShared && disk.kindOf(log) !== "other") throw new UsageError("--output and --log name the same file", log);
  const environment = { disk, outputs, progress: progressBar };
  const { render, problems, failed } = await command.run({ environment, args, words, format });
  checkDestinations();

  const rendering = render(
    output === undefined ? format : "text",
    styleFor(wantsColour(process.stdout)),
    process.stdout.isTTY,
  );
  const shown = log === undefined ? rendering : whole(rendering);
  const saved = output === undefined ? "" : whole(render(format, styleFor(false), false));
  printProblems(problems);
  const printed = await print(shown);
  if (output !== undefined) await outputs.write(output, saved);
  if (log !== undefined) {
    // A document holds its own problems, and must stay well formed.
    const isProse = output !== undefined || format === "text" || format === "short";
    const heading = asLines(isProse ? problemLines(problems, styleFor(false)) : []);
    await outputs.write(log, heading + stripVTControlCharacters(whole(shown)));
  }
  if (!printed || hasErrors(problems)) return INCOMPLETE;
  return failed ? 1 : 0;
}

export function printProblems(problems: readonly Problem[], details: readonly string[] = []): void {
  if (problems.length === 0) return;
  const lines = problemLines(problems, styleFor(wantsColour(process.stderr)));
  process.stderr
    .on("error", () => undefined)
    .write(asLines([...lines, ...details.map((line) => `  ${printable(line)}`)]));
}

/** A reader that has had enough, as `| head` does, is no failure. */
async function print(rendering: Rendering): Promise<boolean> {
  process.stdout.on("error", () => undefined);
  for (const piece of typeof rendering === "string" ? [rendering] : rendering) {
    const error = await new Promise((resolve) => process.stdout.write(piece, resolve));
    if (error == null) continue;
    if (errorCode(error) === "EPIPE") return true;
    printProblems([{ path: "", severity: "error", message: `cannot write the output: ${causeOf(error)}` }]);
    return false;
  }
  return true;
}

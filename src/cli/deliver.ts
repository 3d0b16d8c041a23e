/** Runs a command and puts its outcome where the user asked. */
import { extname } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { causeOf, errorCode, hasErrors, type Problem } from "../analysis/problem.js";
import { asLines, printable, problemLines, styleFor } from "../report/terminal.js";
import type { Request } from "./request.js";

export const INCOMPLETE = 2;

const FORMAT_BY_EXTENSION = new Map([
  [".json", "json"],
  [".sarif", "sarif"],
  [".csv", "csv"],
  [".md", "markdown"],
  [".dot", "dot"],
]);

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
  const implied = FORMAT_BY_EXTENSION.get(extname(output ?? ""));
  const format = textOf(args.format) ?? command.formats.find((each) => each === implied) ?? command.formats[0];
  const { render, problems, failed } = await command.run({ args, words, format });

  const shown = render(
    output === undefined ? format : "text",
    styleFor(wantsColour(process.stdout)),
    process.stdout.isTTY,
  );
  const saved = output === undefined ? "" : render(format, styleFor(false), false);
  printProblems(problems);
  const printed = await print(shown);
  const log = textOf(args.log);
  if (output !== undefined || log !== undefined) {
    const { writeOutput } = await import("../workspace/write.js");
    if (output !== undefined) writeOutput(output, saved);
    // A document holds its own problems, and must stay well formed.
    const isProse = output !== undefined || format === "text" || format === "short";
    const heading = asLines(isProse ? problemLines(problems, styleFor(false)) : []);
    if (log !== undefined) writeOutput(log, heading + stripVTControlCharacters(shown));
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
function print(text: string): Promise<boolean> {
  return new Promise((resolve) => {
    process.stdout
      .on("error", () => undefined)
      .write(text, (error) => {
        const failed = error != null && errorCode(error) !== "EPIPE";
        if (failed)
          printProblems([{ path: "", severity: "error", message: `cannot write the output: ${causeOf(error)}` }]);
        resolve(!failed);
      });
  });
}

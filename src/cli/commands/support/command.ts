/** What a command is: options in, report out. */
import { extname } from "node:path";
import type { InferredOptionTypes, Options } from "yargs";
import { UsageError, type Problem } from "../../../common/problem.js";
import type { Environment } from "../../../project/environment.js";
import type { Style } from "../../../report/terminal.js";

export type OptionTable = Record<string, Options>;

/** A long text may come in pieces. */
export type Rendering = string | Iterable<string>;

export function whole(rendering: Rendering): string {
  return typeof rendering === "string" ? rendering : [...rendering].join("");
}

export interface Outcome {
  /** Called with one of the command's formats. It must also answer `text`, which the terminal gets under `--output`. */
  readonly render: (format: string, style: Style, isTerminal?: boolean) => Rendering;
  /** They go to stderr. Any error among them makes the exit status 2. */
  readonly problems: readonly Problem[];
  /** Makes the exit status 1. */
  readonly failed?: boolean;
}

export interface Invocation<Args> {
  readonly environment: Environment;
  readonly args: Args;
  /** The words after the command's name that are no options. */
  readonly words: readonly string[];
  readonly format: string;
}

export interface Command<Args = unknown> {
  /** The first is the default. */
  readonly formats: readonly [string, ...string[]];
  readonly options: OptionTable;
  /** The options that the help leaves out, since they do nothing here. `word` follows the command, as in `count vec`. */
  idleOptions?(word: string): readonly string[];
  /** Shown at the end of the help. */
  readonly notes?: string;
  /** Throws `UsageError` for a mistake of the user's. */
  run(invocation: Invocation<Args>): Outcome | Promise<Outcome>;
}

export function defineCommand<Table extends OptionTable>(
  command: Omit<Command<InferredOptionTypes<Table>>, "options"> & { readonly options: Table },
): Command {
  return command;
}

const FORMAT_BY_EXTENSION = new Map([
  [".json", "json"],
  [".sarif", "sarif"],
  [".csv", "csv"],
  [".md", "markdown"],
  [".dot", "dot"],
  [".svg", "svg"],
]);

/** The format that `--format` names, or else that the file's extension implies, or else the command's default. */
export function formatOfFile(formats: Command["formats"], path: string | undefined, args: object): string {
  if ("format" in args && typeof args.format === "string") return args.format;
  return formats.find((each) => each === FORMAT_BY_EXTENSION.get(extname(path ?? ""))) ?? formats[0];
}

/** A time limit in milliseconds, from an option in seconds. */
export function timeLimitOf(seconds: number | undefined, option: string): number | undefined {
  if (seconds !== undefined && !(seconds > 0)) throw new UsageError(`--${option} takes a number of seconds above 0`);
  return seconds && seconds * 1000;
}

/** Options such as `--select a,b --select c`. */
export function commaList(values: readonly string[] | undefined): string[] | undefined {
  return values
    ?.flatMap((value) => value.split(","))
    .map((word) => word.trim())
    .filter((word) => word !== "");
}

import type { InferredOptionTypes } from "yargs";
import { UsageError } from "../../../common/problem.js";
import type { Root } from "../../../workspace/paths.js";
import type { OptionTable } from "../support/command.js";

const TEXT = { type: "string", requiresArg: true } as const;
const NUMBER = { type: "number", requiresArg: true } as const;
const SWITCH = { type: "boolean" } as const;
const [download, mirify, analyze, both] = ["download:", "mirify:", "analyze:", "mirify and analyze:"];

export const STDLIB_OPTIONS = {
  output: {
    ...TEXT,
    group: "Output:",
    alias: "o",
    describe: "For download, the folder to clone into; otherwise a file for the report",
  },
  jobs: { ...NUMBER, alias: "j", describe: "Clones (4 by default), compilers or threads to run at once" },
  input: { ...TEXT, group: download, alias: "i", describe: "The list of repositories, one on each line" },
  "include-all": { ...SWITCH, group: download, describe: "Also clone the gitlab: entries" },
  full: { ...SWITCH, group: download, describe: "Clone the whole history" },
  overwrite: { ...SWITCH, group: download, describe: "Replace the clones that are already there" },
  "dry-run": { ...SWITCH, group: download, describe: "List what would be cloned" },
  "start-at": { ...NUMBER, group: download, describe: "Skip this many entries" },
  "max-repos": { ...NUMBER, group: download, describe: "Take at most this many entries" },
  codebase: { ...TEXT, group: both, alias: "C", describe: "A project, or a folder of projects" },
  "max-projects": { ...NUMBER, group: both, alias: "m", describe: "Take at most this many projects" },
  tests: { ...SWITCH, group: mirify, describe: "Include test code, which needs the dev-dependencies" },
  offline: { ...SWITCH, group: mirify, describe: "Keep cargo off the network" },
  clean: { ...SWITCH, group: mirify, describe: "Discard the MIR of earlier runs first" },
  "clean-artifacts": { ...SWITCH, group: mirify, describe: "Keep the MIR, and delete the rest of what mirify built" },
  timeout: { ...NUMBER, group: mirify, describe: "Seconds after which a project is given up" },
  vstd: { ...TEXT, group: analyze, describe: "Rank the methods that the vstd in this folder does not specify" },
  top: { ...NUMBER, group: analyze, describe: "Rows in each table of the text", defaultDescription: "20" },
} as const satisfies OptionTable;

export type StdlibArgs = InferredOptionTypes<typeof STDLIB_OPTIONS>;

/** The options that only the other actions take. */
export function othersOptions(action: string): string[] {
  const table: OptionTable = STDLIB_OPTIONS;
  return Object.entries(table)
    .filter(([name, { group }]) => name !== "output" && group !== undefined && !group.includes(action))
    .map(([name]) => name);
}

export function rejectOthersOptions(action: string, args: StdlibArgs): void {
  const stray = othersOptions(action).find((name) => name in args);
  if (stray !== undefined) throw new UsageError(`--${stray} is not an option of \`stdlib ${action}\``);
}

export function countOf(args: StdlibArgs, name: "start-at" | "max-repos" | "max-projects" | "top"): number | undefined {
  const count = args[name];
  if (count !== undefined && !(Number.isInteger(count) && count >= 0))
    throw new UsageError(`--${name} takes a whole number`);
  return count;
}

export function rootsOf(root: Root, { codebase }: StdlibArgs, words: readonly string[]): string[] {
  const roots = codebase === undefined ? words : [codebase, ...words];
  return roots.length === 0 ? ["."] : [...new Set(roots.map((path) => root.relative(path)))];
}

/** Options that several commands share. */
import type { InferredOptionTypes } from "yargs";
import type { OptionTable } from "./command.js";

/** May be given more than once, and takes one value each time. */
export const REPEATABLE = { type: "string", array: true, nargs: 1 } as const;

const group = "Sources:";

/** For every command that reads sources. */
export const SOURCE_OPTIONS = {
  codebase: { group, alias: "c", type: "boolean", describe: "Read src, tests and benches" },
  dir: { group, alias: "d", type: "string", array: true, requiresArg: true, describe: "Read these folders" },
  file: { group, alias: "f", ...REPEATABLE, describe: "Read this file" },
  module: { group, alias: "m", ...REPEATABLE, describe: "Read this module, with its tests and benches" },
  repositories: {
    group,
    alias: "r",
    type: "string",
    requiresArg: true,
    describe: "Read each project in this folder",
  },
  project: { group, alias: ["p", "preset"], type: "string", requiresArg: true, describe: "Use a preset, such as APAS" },
  // Accepted for rusticate's users. It changes nothing, since Verus code is detected.
  language: { alias: "l", type: "string", requiresArg: true, hidden: true },
  wrappers: { group, ...REPEATABLE, describe: "Further macros that hold Verus items (comma list)" },
  exclude: { group, alias: "e", ...REPEATABLE, describe: "Leave out paths that match this glob" },
  "force-exclude": { group, type: "boolean", describe: "Apply exclusions to named files too" },
  config: { group, type: "string", requiresArg: true, describe: "Use this configuration instead of the nearest" },
  isolated: { group, type: "boolean", describe: "Use no configuration file" },
  jobs: {
    group,
    alias: "j",
    type: "number",
    requiresArg: true,
    describe: "Threads to use",
    defaultDescription: "all cores",
  },
} as const satisfies OptionTable;

/** For the commands that can read other text than the working tree's. */
export const TEXT_SOURCE_OPTIONS = {
  staged: { group, type: "boolean", describe: "Read the files staged in git, as they are staged" },
  "stdin-filename": {
    group,
    type: "string",
    requiresArg: true,
    describe: "Read standard input as if it were this file",
  },
} as const satisfies OptionTable;

/** For the commands that resolve names. */
export const WITH_OPTION = {
  with: { ...REPEATABLE, describe: "Also read this crate's source, such as vstd's" },
} as const satisfies OptionTable;

export const TRUSTED_OPTION = {
  trusted: { ...REPEATABLE, describe: "A glob of trusted files, in place of the configuration's" },
} as const satisfies OptionTable;

export const SELECTION_OPTIONS = {
  select: { group: "Rules:", ...REPEATABLE, describe: "Run these rules or groups (comma list)" },
  "extend-select": { group: "Rules:", ...REPEATABLE, describe: "Run these as well (comma list)" },
  ignore: { group: "Rules:", ...REPEATABLE, describe: "Do not run these (comma list)" },
} as const satisfies OptionTable;

export const FAIL_ON_OPTION = {
  "fail-on": {
    choices: ["error", "warning", "note", "never"],
    requiresArg: true,
    describe: "The least severity that gives exit status 1",
    defaultDescription: "warning",
  },
} as const satisfies OptionTable;

export type SourceArgs = Partial<
  InferredOptionTypes<typeof SOURCE_OPTIONS & typeof TEXT_SOURCE_OPTIONS & typeof WITH_OPTION>
>;
export type SelectionArgs = Partial<InferredOptionTypes<typeof SELECTION_OPTIONS>>;

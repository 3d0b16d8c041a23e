import type { Command, OptionTable } from "./commands/support/command.js";

/** A command line that has been understood. */
export interface Request {
  readonly command: Command;
  readonly args: Readonly<Record<string, unknown>>;
  readonly words: readonly string[];
}

/** Words stay as they were typed, and an option has the one name that the help shows. */
export const PARSER_SETTINGS = {
  "camel-case-expansion": false,
  "dot-notation": false,
  "boolean-negation": false,
  "parse-numbers": false,
  "parse-positional-numbers": false,
} as const;

/** The command's own options, and those that all share. A command may give `--output` a meaning of its own. */
export function optionsOf({ formats, options }: Command): OptionTable {
  const group = "Output:";
  return {
    format: {
      group,
      choices: formats,
      hidden: formats.length === 1,
      requiresArg: true,
      describe: "The form of the output",
      defaultDescription: formats[0],
    },
    output: {
      group,
      alias: "o",
      type: "string",
      requiresArg: true,
      describe: "Write the output to a file, and text to the terminal",
    },
    log: { group, type: "string", requiresArg: true, describe: "Also copy the output to a file" },
    ...options,
  };
}

/** An option's name as it is typed. */
export function spelled(name: string): string {
  return name.length === 1 ? `-${name}` : `--${name}`;
}

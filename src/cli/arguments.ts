/** Reads a command line with yargs's own parser. yargs proper takes longer to load than most runs, so it only gives help. */
import parse from "yargs-parser";
import { UsageError } from "../common/problem.js";
import { suggestion } from "../common/suggestion.js";
import { COMMANDS } from "./commands/index.js";
import type { OptionTable } from "./commands/support/command.js";
import { PARSER_SETTINGS, optionsOf, spelled, type Request } from "./request.js";

const HELP_WORDS = ["--help", "-h", "--version", "--get-yargs-completions"];

export function asksForHelp(argv: readonly string[]): boolean {
  const options = argv.includes("--") ? argv.slice(0, argv.indexOf("--")) : argv;
  return argv[0] === "help" || argv[0] === "completion" || options.some((word) => HELP_WORDS.includes(word));
}

export async function parseArguments([name, ...rest]: readonly string[]): Promise<Request> {
  if (name === undefined || name.startsWith("-")) {
    throw new UsageError("name a command first, such as `proofsweep review`; `proofsweep --help` lists them");
  }
  const entry = COMMANDS.find((each) => each.name === name);
  if (!entry)
    throw new UsageError(
      `there is no command \`${name}\`${suggestion(
        name,
        COMMANDS.map((each) => each.name),
      )}`,
    );
  const command = (await entry.load()).default;
  const options = optionsOf(command);
  const { argv: args, error } = parse.detailed(rest, parserOptions(options));
  if (error)
    throw new UsageError(
      error.message.replace(
        /^Not enough arguments following: (.*)/,
        (_, key: string) => `${spelled(key)} needs a value`,
      ),
    );
  validate(args, options);
  return { command, args, words: args._.map(String) };
}

function parserOptions(table: OptionTable): parse.Options {
  const entries = Object.entries(table);
  const namesWhere = (holds: (option: OptionTable[string]) => unknown): string[] =>
    entries.filter(([, option]) => holds(option)).map(([name]) => name);
  const valuesOf = <Value>(valueOf: (option: OptionTable[string]) => Value | undefined): Record<string, Value> =>
    Object.fromEntries(
      entries.flatMap(([name, option]) => (valueOf(option) === undefined ? [] : [[name, valueOf(option) as Value]])),
    );
  return {
    configuration: PARSER_SETTINGS,
    alias: valuesOf(({ alias }) => alias && [alias].flat()),
    array: namesWhere(({ array }) => array),
    boolean: namesWhere(({ type }) => type === "boolean"),
    number: namesWhere(({ type }) => type === "number"),
    string: namesWhere(({ type, choices }) => type === "string" || choices),
    // To the parser, NaN means one value or more.
    narg: valuesOf(({ nargs, requiresArg }) => nargs ?? (requiresArg ? NaN : undefined)),
    default: valuesOf((option): unknown => option.default),
  };
}

function validate(args: Readonly<Record<string, unknown>>, options: OptionTable): void {
  const known = new Set(["_", ...Object.entries(options).flatMap(([name, { alias = [] }]) => [name, alias].flat())]);
  const unknown = Object.keys(args).find((key) => !known.has(key));
  if (unknown !== undefined) {
    const hint =
      unknown.length === 1
        ? "; put `--` before a path that starts with a dash"
        : suggestion(spelled(unknown), Object.keys(options).map(spelled));
    throw new UsageError(`there is no option \`${spelled(unknown)}\`${hint}`);
  }
  for (const [name, { array, choices, conflicts, demandOption }] of Object.entries(options)) {
    const value = args[name];
    if (value === undefined && demandOption) throw new UsageError(`--${name} is required`);
    if (value === undefined) continue;
    if (!array && Array.isArray(value)) throw new UsageError(`--${name} is given more than once`);
    const stray = choices && [value].flat().find((each) => !choices.some((choice) => choice === each));
    if (typeof stray === "string")
      throw new UsageError(`--${name} takes ${choices?.join(", ") ?? ""}, not \`${stray}\``);
    const rival = [conflicts].flat().find((other) => typeof other === "string" && args[other] !== undefined);
    if (typeof rival === "string") throw new UsageError(`--${name} and --${rival} cannot be combined`);
  }
}

/** Reads the command line with yargs, which also gives the help and shell completion. */
import yargs, { type Argv } from "yargs";
import manifest from "../../package.json" with { type: "json" };
import { UsageError } from "../analysis/problem.js";
import { suggestion } from "../analysis/suggestion.js";
import { COMMANDS } from "../commands/index.js";
import type { Command } from "../commands/support/command.js";
import { PARSER_SETTINGS, optionsOf, type Request } from "./request.js";

const HELP_WIDTH = 110;

/** Returns nothing where yargs has itself answered, with help, the version or completions. */
export async function parseArguments(argv: readonly string[]): Promise<Request | undefined> {
  let request: Request | undefined;
  const parser = yargs([...argv])
    .scriptName("proofsweep")
    .usage("Shows what Rust and Verus code takes on trust.\n\nUsage: $0 COMMAND [options]")
    .parserConfiguration(PARSER_SETTINGS)
    .locale("en")
    .version(manifest.version)
    .alias("help", "h")
    .wrap(Math.min(HELP_WIDTH, process.stdout.columns || HELP_WIDTH))
    .exitProcess(false)
    .fail((message, error) => {
      throw message ? new UsageError(message.replace(/\s*\n\s*/g, " ")) : error;
    });
  for (const { name, usage, summary, load } of COMMANDS) {
    parser.command(
      name,
      summary,
      async (inner) => describe(inner, `${summary}.\n\nUsage: $0 ${name} ${usage}`, (await load()).default),
      async (args) => {
        request = { command: (await load()).default, args, words: args._.slice(1).map(String) };
      },
    );
  }
  parser.completion("completion", "Print a script for shell completion");
  const args = await parser.parseAsync();
  const [name] = args._.map(String);
  if (request || args.help || args.version || name === "completion" || argv.includes("--get-yargs-completions"))
    return request;
  if (name === "help" || (name === undefined && argv.at(-1) === "help")) return undefined;
  if (name === undefined)
    throw new UsageError("name a command, such as `proofsweep review`; `proofsweep --help` lists them");
  throw new UsageError(
    `there is no command \`${name}\`${suggestion(
      name,
      COMMANDS.map((each) => each.name),
    )}`,
  );
}

function describe(parser: Argv, usage: string, command: Command): Argv {
  const options = optionsOf(command);
  const known = new Set([
    "_",
    "$0",
    "help",
    "h",
    "version",
    ...Object.entries(options).flatMap(([name, { alias = [] }]) => [name, alias].flat()),
  ]);
  if (command.notes !== undefined) parser.epilogue(command.notes);
  return parser
    .usage(usage)
    .options(options)
    .check((args) => {
      const unknown = Object.keys(args).find((key) => !known.has(key));
      if (unknown !== undefined) {
        const dashes = unknown.length === 1 ? "-" : "--";
        const hint =
          unknown.length === 1
            ? "; put `--` before a path that starts with a dash"
            : suggestion(
                `--${unknown}`,
                Object.keys(options).map((name) => `--${name}`),
              );
        throw new UsageError(`there is no option \`${dashes}${unknown}\`${hint}`);
      }
      const repeated = Object.entries(options).find(([name, { array }]) => !array && Array.isArray(args[name]));
      if (repeated) throw new UsageError(`--${repeated[0]} is given more than once`);
      return true;
    });
}

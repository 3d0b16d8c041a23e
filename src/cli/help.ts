/** Help, the version and shell completion, all from yargs. */
import yargs from "yargs";
import manifest from "../../package.json" with { type: "json" };
import { COMMANDS } from "./commands/index.js";
import { PARSER_SETTINGS, optionsOf } from "./request.js";

const WIDEST = 110;

export async function printHelp(argv: readonly string[]): Promise<void> {
  const words = argv[0] === "help" ? [...argv.slice(1), "--help"] : [...argv];
  const parser = yargs(words)
    .scriptName("proofsweep")
    .usage("Shows what Rust and Verus code takes on trust.\n\nUsage: $0 COMMAND [options]")
    .parserConfiguration(PARSER_SETTINGS)
    .detectLocale(false)
    .version(manifest.version)
    .alias("help", "h")
    .wrap(Math.min(WIDEST, process.stdout.columns || WIDEST))
    .exitProcess(false);
  for (const { name, usage, summary, load } of COMMANDS) {
    const command = (await load()).default;
    parser.command(name, summary, (inner) => {
      // Groups are shown in the order in which they are first named, and the command's own options matter most.
      inner.group([], "Options:");
      inner.usage(`${summary}.\n\nUsage: $0 ${name} ${usage}`).options(optionsOf(command));
      for (const option of command.idleOptions?.(words[words.indexOf(name) + 1] ?? "") ?? []) inner.hide(option);
      if (command.notes !== undefined) inner.epilogue(command.notes);
    });
  }
  await parser.completion("completion", "Print a script for shell completion").parseAsync();
}

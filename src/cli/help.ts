/** Help, the version and shell completion, all from yargs. */
import yargs from "yargs";
import manifest from "../../package.json" with { type: "json" };
import { COMMANDS } from "./commands/index.js";
import type { OptionTable } from "./commands/support/command.js";
import { PARSER_SETTINGS, optionsOf, spelled } from "./request.js";

const WIDEST = 110;
const SPELLINGS_PER_LINE = 6;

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
      const options = optionsOf(command);
      inner.usage(`${summary}.\n\nUsage: $0 ${name} ${usage}`).options(options);
      const hidden = Object.keys(options).filter((option) => options[option]?.hidden);
      const idle = [...hidden, ...(command.idleOptions?.(words[words.indexOf(name) + 1] ?? "") ?? [])];
      for (const option of idle) inner.hide(option);
      if (command.notes !== undefined) inner.epilogue(command.notes);
      if (idle.length > 0) inner.epilogue(`\nOf no use here:\n${spellingLines(options, idle).join("\n")}`);
    });
  }
  await parser.completion("completion", "Print a script for shell completion").parseAsync();
}

/** Bare names, so that someone who meets one in a script can see that it does nothing. */
function spellingLines(options: OptionTable, names: readonly string[]): string[] {
  const spellings = names.flatMap((name) => [options[name]?.alias ?? [], name].flat()).map(spelled);
  const lines: string[] = [];
  while (spellings.length > 0) lines.push(`  ${spellings.splice(0, SPELLINGS_PER_LINE).join(", ")}`);
  return lines;
}

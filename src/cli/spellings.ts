/** Other ways to spell a command line: rusticate's program names, and file names that look like options. */
import { existsSync } from "node:fs";

const WHOLE_NAMES = new Map([
  ["compile-and-test", ["compile", "--test"]],
  ["compile-src-tests-benches-run-tests", ["compile", "--all-targets", "--test"]],
]);

/** Hooks pass file names as they are, with no `--` before them. */
function asPath(word: string): string {
  return word.startsWith("-") && word.endsWith(".rs") && existsSync(word) ? `./${word}` : word;
}

export function withStandardSpelling(argv: readonly string[]): string[] {
  const [first, ...rest] = argv.map(asPath);
  if (first === undefined) return [];
  const [, command, subject] = /^(review|fix|count)-(.+)$/.exec(first) ?? [];
  if (command === undefined || subject === undefined) return [...(WHOLE_NAMES.get(first) ?? [first]), ...rest];
  // Through --select, a folder that shares the rule's name cannot be taken for it.
  return command === "count" ? [command, subject, ...rest] : [command, `--select=${subject}`, ...rest];
}

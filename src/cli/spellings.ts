/** rusticate's program names, as words for our commands. */

const WHOLE_NAMES = new Map([
  ["compile-and-test", ["compile", "--test"]],
  ["compile-src-tests-benches-run-tests", ["compile", "--all-targets", "--test"]],
]);

export function withStandardSpelling([first, ...rest]: readonly string[]): string[] {
  if (first === undefined) return [];
  const [, command, subject] = /^(review|fix|count)-(.+)$/.exec(first) ?? [];
  if (command === undefined || subject === undefined) return [...(WHOLE_NAMES.get(first) ?? [first]), ...rest];
  // Through --select, a folder that shares the rule's name cannot be taken for it.
  return command === "count" ? [command, subject, ...rest] : [command, `--select=${subject}`, ...rest];
}

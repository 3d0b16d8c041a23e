/** Gets a file's query matches. */
import { causeOf, type Problem } from "../common/problem.js";
import { erase } from "../syntax/erasure.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Range } from "../syntax/tokens.js";
import type { Match } from "../syntax/match.js";
import { loadGrammar, treeErrors } from "../syntax/tree-sitter.js";

export type MatchesOf = (query: string | undefined) => readonly Match[];

/** Calls `use`, which must not throw, once: with no matches if no tree is needed or to be had. Returns what went unread. */
export async function withMatches(
  file: SourceFile,
  /** Every query of the run, so that one compiled query serves all files. */
  queries: readonly string[],
  use: (matchesOf: MatchesOf) => void,
): Promise<Problem[]> {
  const withoutTree = (problems: Problem[]): Problem[] => {
    use(() => []);
    return problems;
  };
  // A broken file is already reported, and error recovery on it is slow and says nothing new.
  if (file.problems.some(({ severity }) => severity === "error")) return withoutTree([]);
  const { text, unread } = file.shared(erase);
  try {
    const grammar = await loadGrammar();
    return grammar.withTree(text, (tree) => {
      const matches = grammar.match(tree, queries);
      const skipped = [...treeErrors(tree), ...unread];
      use((query) => (query === undefined ? [] : (matches[queries.indexOf(query)] ?? [])));
      return skipped.length === 0 ? [] : [skippedLines(file, skipped)];
    });
  } catch (error) {
    const message = `the rules that need a syntax tree did not read this file: ${causeOf(error)}`;
    return withoutTree([{ path: file.path, severity: "error", message }]);
  }
}

function skippedLines({ path, lines }: SourceFile, ranges: Range[]): Problem {
  const stretches: [number, number][] = [];
  for (const { start, end } of ranges.sort((a, b) => a.start - b.start)) {
    const [first, last] = [lines.lineOf(start), lines.lineOf(Math.max(start, end - 1))];
    const previous = stretches.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else stretches.push([first, last]);
  }
  const listed = stretches
    .map(([first, last]) => (first === last ? String(first) : `${String(first)}-${String(last)}`))
    .join(", ");
  const message = `the Rust grammar could not parse ${/\D/.test(listed) ? "lines" : "line"} ${listed}, so the rules that need a syntax tree skipped that code`;
  return { path, line: stretches[0]?.[0] ?? 1, severity: "warning", message };
}

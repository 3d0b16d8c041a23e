/** Gets a file's query matches, parsing no more of it than the queries need. */
import { causeOf, type Problem } from "../common/problem.js";
import { erase, eraseWithin } from "../syntax/erasure.js";
import { excerptsAround, withoutArguments } from "../syntax/excerpts.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Range } from "../syntax/tokens.js";
import { loadGrammar, treeErrors, type Match } from "../syntax/tree-sitter.js";

export type MatchesOf = (query: string | undefined) => readonly Match[];

export interface Search {
  /** Every query of the run, so that one compiled query serves all files. */
  readonly queries: readonly string[];
  /** For each user of a query that is awake in this file, its focus if it has one. */
  readonly foci: readonly (readonly number[] | undefined)[];
}

/** Calls `use`, which must not throw, once: with no matches if no tree is needed or to be had. Returns what went unread. */
export async function withMatches(
  file: SourceFile,
  { queries, foci }: Search,
  use: (matchesOf: MatchesOf) => void,
): Promise<Problem[]> {
  const withoutTree = (problems: Problem[]): Problem[] => {
    use(() => []);
    return problems;
  };
  // A broken file is already reported, and error recovery on it is slow and says nothing new.
  if (file.problems.some(({ severity }) => severity === "error")) return withoutTree([]);
  const focus = foci.every((each) => each !== undefined) ? foci.flat() : undefined;
  const spans = focus && excerptsAround(file, focus);
  if (spans?.length === 0) return withoutTree([]);

  const { text, unread } = spans ? eraseWithin(file, spans) : file.shared(erase);
  const parsed = focus && spans && withoutArguments(file, spans, focus);
  const excerpts = parsed?.map(({ first, last }) => file.tokens.range(first, last));
  try {
    const grammar = await loadGrammar();
    return grammar.withTree(
      text,
      (tree) => {
        const matches = grammar.match(tree, queries);
        const skipped = [...treeErrors(tree), ...unread];
        use((query) => (query === undefined ? [] : (matches[queries.indexOf(query)] ?? [])));
        return skipped.length === 0 ? [] : [skippedLines(file, skipped)];
      },
      { excerpts },
    );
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

/** The tree-sitter view of erased text. WebAssembly is loaded on first use, once per thread. */
import { createRequire } from "node:module";
import type { Node, Query, Tree } from "web-tree-sitter";
import { clockMs } from "./clock.js";
import { TREE_BUDGET_MS } from "./limits.js";
import type { Capture, Match } from "./match.js";
import type { Range } from "./tokens.js";

export interface TreeOptions {
  readonly budgetMs?: number;
}

export interface Grammar {
  /** Passes the tree to `use` and frees it afterwards, so no node may outlive the call. */
  withTree<T>(text: string, use: (tree: Tree) => T, options?: TreeOptions): T;
  /** Runs all the queries in one walk. Returns the matches of each, in the order given. */
  match(tree: Tree, queries: readonly string[]): Match[][];
  /** Compiles a query. Throws tree-sitter's error, whose `index` is an offset in the query. */
  compile(query: string): Query;
}

export class TreeBudgetExceeded extends Error {
  constructor(budgetMs: number) {
    super(`tree-sitter did not finish within ${String(budgetMs / 1000)} s`);
  }
}

interface CombinedQuery {
  readonly query: Query;
  readonly owners: readonly number[];
}

let loading: Promise<Grammar> | undefined;

export function loadGrammar(): Promise<Grammar> {
  return (loading ??= load());
}

async function load(): Promise<Grammar> {
  const { Language, Parser, Query } = await import("web-tree-sitter");
  await Parser.init().catch((cause: unknown) => {
    if (!(cause instanceof RangeError)) throw cause;
    const advice = "under `ulimit -v`, set NODE_OPTIONS=--disable-wasm-trap-handler";
    throw new Error(`WebAssembly could not reserve its memory; ${advice}`, { cause });
  });
  const language = await Language.load(createRequire(import.meta.url).resolve("#dist/tree-sitter-rust.wasm"));
  const parser = new Parser().setLanguage(language);
  const compiled = new Map<string, Query>();
  const combined = new WeakMap<readonly string[], CombinedQuery>();

  function compile(source: string): Query {
    const query = compiled.get(source) ?? new Query(language, source);
    compiled.set(source, query);
    return query;
  }

  function withTree<T>(text: string, use: (tree: Tree) => T, { budgetMs = TREE_BUDGET_MS }: TreeOptions = {}): T {
    const deadline = clockMs() + budgetMs;
    const tree = parser.parse(text, null, { progressCallback: () => clockMs() > deadline });
    if (!tree) {
      // Otherwise the next call would resume the abandoned parse.
      parser.reset();
      throw new TreeBudgetExceeded(budgetMs);
    }
    try {
      return use(tree);
    } finally {
      tree.delete();
    }
  }

  /** `owners` gives, for each pattern, the position of the query that it came from. */
  function combine(queries: readonly string[]): CombinedQuery {
    const known = combined.get(queries);
    if (known) return known;
    const query = compile(queries.join("\n"));
    let offset = 0;
    const ends = queries.map((source) => (offset += source.length + 1));
    const starts = Array.from({ length: query.patternCount() }, (_, pattern) => query.startIndexForPattern(pattern));
    const made = { query, owners: starts.map((start) => ends.findIndex((end) => start < end)) };
    combined.set(queries, made);
    return made;
  }

  function match(tree: Tree, queries: readonly string[]): Match[][] {
    const { query, owners } = combine(queries);
    const results = queries.map((): Match[] => []);
    const deadline = clockMs() + TREE_BUDGET_MS;
    const found = query.matches(tree.rootNode, { progressCallback: () => clockMs() > deadline });
    if (clockMs() > deadline) throw new TreeBudgetExceeded(TREE_BUDGET_MS);
    for (const { patternIndex, captures } of found) {
      const nodes: Partial<Record<string, Node>> = {};
      for (const { name, node } of captures) nodes[name] ??= node;
      results[owners[patternIndex] ?? -1]?.push(nodes);
    }
    return results;
  }

  return { withTree, match, compile };
}

export function rangeOf(node: Capture): Range {
  return { start: node.startIndex, end: node.endIndex };
}

/** The outermost stretches that the grammar could not parse, and the places where it assumed a missing token. */
export function treeErrors(tree: Tree): Range[] {
  const errors: Range[] = [];
  const pending = tree.rootNode.hasError ? [tree.rootNode] : [];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const broken = node.isError || node.isMissing ? [] : node.children.filter((child) => child.hasError);
    if (broken.length === 0) errors.push(rangeOf(node));
    for (const child of broken.reverse()) pending.push(child);
  }
  return errors;
}

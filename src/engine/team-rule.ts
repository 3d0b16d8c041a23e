/** Rules that a team writes as a tree-sitter query. They are data: nothing in them is run as code. */
import { causeOf } from "../common/problem.js";
import { Lines, type Position } from "../syntax/lines.js";
import type { Capture, Match } from "../syntax/match.js";
import { loadGrammar, rangeOf } from "../syntax/tree-sitter.js";
import type { Severity } from "./finding.js";
import { fileRule, type Rule } from "./rule.js";

export interface TeamRule {
  readonly id: string;
  /** The query's text. */
  readonly query: string;
  readonly message: string;
  readonly help: string | undefined;
  readonly severity: Severity;
  readonly replacement: string | undefined;
}

const PLACEHOLDER = /\$\$|\$\{([\w.-]+)\}/g;

export function placeholdersIn(template: string): string[] {
  return [...template.matchAll(PLACEHOLDER)].flatMap(([, name]) => name ?? []);
}

/** Captures are copied from the source and not from the tree, so that they keep their ghost code. */
function fill(template: string, match: Match, source: string): string {
  return template.replace(PLACEHOLDER, (_, name: string | undefined) => {
    const node = name === undefined ? undefined : match[name];
    return node ? source.slice(node.startIndex, node.endIndex) : name === undefined ? "$" : "";
  });
}

/** `@finding` if the query has one, and otherwise its widest capture. */
function subjectOf(match: Match): Capture | undefined {
  const width = (node: Capture | undefined): number => (node ? node.endIndex - node.startIndex : -1);
  return match.finding ?? Object.values(match).sort((a, b) => width(b) - width(a))[0];
}

export function teamRule({ id, query, message, help, severity, replacement }: TeamRule): Rule {
  return fileRule({
    id,
    group: "team",
    default: severity,
    ...(replacement === undefined ? {} : { fix: "unsafe" }),
    summary: message,
    explanation: `A rule of this project, defined by the query:\n\n\`\`\`scheme\n${query.trim()}\n\`\`\``,
    help: help ?? "this is a rule of your project; see its configuration",
    example: { bad: "", good: "" },
    query,
    check({ file, matches, report }) {
      const seen = new Set<number>();
      for (const match of matches) {
        const node = subjectOf(match);
        if (!node || seen.has(node.id)) continue;
        seen.add(node.id);
        const range = rangeOf(node);
        const edits = replacement === undefined ? undefined : [{ ...range, text: fill(replacement, match, file.text) }];
        report({
          ...range,
          message: fill(message, match, file.text).replace(/\s+/g, " "),
          fix: edits && { safe: false, edits },
        });
      }
    },
  });
}

export interface QueryInspection {
  readonly captures: readonly string[];
  readonly mistake?: Position & { readonly message: string };
}

export async function inspectQuery(source: string): Promise<QueryInspection> {
  const grammar = await loadGrammar();
  const mistakeAt = (offset: number, message: string): QueryInspection => ({
    captures: [],
    mistake: { ...new Lines(source).position(offset), message },
  });
  try {
    const query = grammar.compile(source);
    if (query.captureNames.length === 0)
      return mistakeAt(0, "the query captures nothing; mark the node to report with @finding");
    // tree-sitter passes over a predicate that it does not know, and the rule would then match too much.
    const pattern = query.predicates.findIndex((unknown) => unknown.length > 0);
    if (pattern < 0) return { captures: query.captureNames };
    const offset = query.startIndexForPattern(pattern);
    return mistakeAt(
      offset,
      `this pattern uses the unknown predicate #${query.predicates[pattern]?.[0]?.operator ?? ""}`,
    );
  } catch (error) {
    const offset = error instanceof Error && "index" in error && typeof error.index === "number" ? error.index : 0;
    return mistakeAt(offset, `the query is not valid: ${causeOf(error).replace(/ at offset \d+/, "")}`);
  }
}

/** Runs file rules and collects facts on one file, building its tree at most once and only if something asks. */
import type { Fact } from "../analysis/codebase.js";
import { causeOf, type Problem } from "../analysis/problem.js";
import { erase } from "../syntax/erasure.js";
import { itemAt, qualifiedName } from "../syntax/outline/navigate.js";
import type { SourceFile } from "../syntax/source-file.js";
import { loadGrammar, treeErrors, type Grammar, type QueryUser } from "../syntax/tree.js";
import { regionOf, type Finding } from "./finding.js";
import { withMatches, type MatchesOf } from "./matches.js";
import {
  severityOf,
  type FileRule,
  type ParseErrors,
  type Place,
  type Report,
  type RuleSetting,
  type SnippetFact,
} from "./rule.js";

export interface FilePlan {
  readonly rules: readonly { readonly rule: FileRule; readonly setting: RuleSetting }[];
  readonly facts: readonly Fact[];
  readonly queries: readonly string[];
}

export interface FileOutcome {
  readonly findings: Finding[];
  readonly facts: Record<string, unknown>;
  readonly problems: Problem[];
}

export async function checkFile(file: SourceFile, place: Place, plan: FilePlan): Promise<FileOutcome> {
  const outcome: FileOutcome = { findings: [], facts: {}, problems: [] };
  const guarded = <T>(name: string, work: () => T): T | undefined => {
    try {
      return work();
    } catch (error) {
      outcome.problems.push({ path: file.path, severity: "error", message: `${name} failed: ${causeOf(error)}` });
      return undefined;
    }
  };
  /** The query users that are awake here, each with its focus if it has one. */
  const awake = new Map<QueryUser, readonly number[] | undefined>();
  const isWanted = (name: string, user: QueryUser): boolean | undefined =>
    guarded(name, () => {
      const focus = user.focus?.(file);
      if (focus?.length === 0 || user.wants?.(file) === false) return false;
      if (user.query !== undefined) awake.set(user, focus);
      return true;
    });
  const rules = plan.rules.filter(({ rule }) => isWanted(`rule \`${rule.id}\``, rule));
  for (const fact of plan.facts) if (fact.query !== undefined) isWanted(`collecting ${fact.name}`, fact);
  const hasSnippets = plan.facts.some(
    (fact) => isSnippetFact(fact) && guarded(`collecting ${fact.name}`, () => fact.hasSnippets(file)),
  );
  const parseErrors = hasSnippets ? snippetParser(await loadGrammar()) : undefined;

  const run = (matchesOf: MatchesOf): void => {
    for (const { rule, setting } of rules) {
      const report = (found: Report): void => void outcome.findings.push(toFinding(file, rule, setting, found));
      guarded(`rule \`${rule.id}\``, () => {
        rule.check({ file, place, options: setting.options, matches: matchesOf(rule.query), report });
      });
    }
    for (const fact of plan.facts) {
      const matches = awake.has(fact) ? matchesOf(fact.query) : [];
      guarded(`collecting ${fact.name}`, () => {
        outcome.facts[fact.name] = isSnippetFact(fact)
          ? fact.collect(file, matches, parseErrors)
          : fact.collect(file, matches);
      });
    }
  };

  const problems = await withMatches(file, { queries: plan.queries, foci: [...awake.values()] }, run);
  outcome.problems.push(...problems);
  return outcome;
}

function isSnippetFact(fact: Fact): fact is SnippetFact {
  return "hasSnippets" in fact;
}

function snippetParser(grammar: Grammar): ParseErrors {
  return (snippet) => {
    const unlexed = snippet.tokens.problems.filter(({ severity }) => severity === "error");
    if (unlexed.length > 0) return unlexed.map(({ offset }) => ({ start: offset, end: offset }));
    return grammar.withTree(snippet.shared(erase).text, treeErrors);
  };
}

function toFinding(file: SourceFile, rule: FileRule, setting: RuleSetting, report: Report): Finding {
  const { start, end, message, fix } = report;
  return {
    rule: rule.id,
    severity: severityOf(rule, setting, report),
    message,
    help: report.help ?? rule.help,
    path: file.path,
    item: qualifiedName(itemAt(file.outline, file.tokens.indexAt(start))),
    start,
    end,
    ...regionOf(file.lines, report),
    fix,
  };
}

/** Runs file rules and collects facts on one file, and starts tree-sitter only if one of them needs it. */
import type { Fact } from "../semantic/codebase.js";
import { causeOf, type Problem } from "../common/problem.js";
import { erase } from "../syntax/erasure.js";
import { itemAt, qualifiedName } from "../syntax/outline/navigate.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Match } from "../syntax/match.js";
import { loadGrammar, treeErrors, type Grammar } from "../syntax/tree-sitter.js";
import { regionOf, type Finding } from "./finding.js";
import { withMatches, type MatchesOf } from "./matches.js";
import type { ParseErrors, SnippetFact } from "../semantic/codebase.js";
import type { Place } from "../semantic/place.js";
import { severityOf, type FileRule, type Report, type RuleSetting } from "./rule.js";

interface SetRule {
  readonly rule: FileRule;
  readonly setting: RuleSetting;
}

export interface FilePlan {
  readonly rules: readonly SetRule[];
  readonly facts: readonly Fact[];
  readonly queries: readonly string[];
}

export interface FileOutcome {
  readonly findings: Finding[];
  readonly facts: Record<string, unknown>;
  readonly problems: Problem[];
}

const NO_MATCHES: readonly Match[] = [];

/**
 * Each rule goes over all the files before the next one starts. Its code then stays in the processor's cache, which
 * saves a tenth of the time where files are small.
 */
export async function checkFiles(checks: readonly FileCheck[], plan: FilePlan): Promise<void> {
  for (const job of [...plan.rules, ...plan.facts]) for (const check of checks) check.start(job);
  for (const check of checks) await check.finish(plan.queries);
}

export class FileCheck {
  readonly outcome: FileOutcome = { findings: [], facts: {}, problems: [] };
  /** The work that waits for tree-sitter. */
  private readonly deferred: (SetRule | Fact)[] = [];
  private parseErrors: ParseErrors | undefined = undefined;

  constructor(
    private readonly file: SourceFile,
    private readonly place: Place,
  ) {}

  /** Does the job now, unless it needs tree-sitter. */
  start(job: SetRule | Fact): void {
    const { file } = this;
    try {
      if ("rule" in job && job.rule.wants?.(file) === false) return;
      if (queryOf(job) !== undefined || (isSnippetFact(job) && job.hasSnippets(file))) this.deferred.push(job);
      else this.run(job, NO_MATCHES);
    } catch (error) {
      this.fail(job, error);
    }
  }

  async finish(queries: readonly string[]): Promise<void> {
    const { deferred, outcome } = this;
    if (deferred.length === 0) return;
    for (const job of deferred.filter(isSnippetFact)) {
      try {
        this.parseErrors = snippetParser(await loadGrammar());
      } catch (error) {
        this.fail(job, error);
      }
    }
    if (deferred.every(isSnippetFact)) {
      this.runDeferred(() => NO_MATCHES);
      return;
    }
    try {
      const problems = await withMatches(this.file, queries, (matchesOf) => {
        this.runDeferred(matchesOf);
      });
      outcome.problems.push(...problems);
    } catch (error) {
      // The other files of the batch are not to suffer.
      for (const job of deferred) this.fail(job, error);
    }
  }

  private runDeferred(matchesOf: MatchesOf): void {
    for (const job of this.deferred) {
      try {
        this.run(job, matchesOf(queryOf(job)));
      } catch (error) {
        this.fail(job, error);
      }
    }
  }

  private run(job: SetRule | Fact, matches: readonly Match[]): void {
    const { file, place, outcome } = this;
    if ("rule" in job) {
      const report = (found: Report): void => void outcome.findings.push(toFinding(file, job, found));
      job.rule.check({ file, place, options: job.setting.options, matches, report });
    } else {
      outcome.facts[job.name] = isSnippetFact(job) ? job.collect(file, this.parseErrors) : job.collect(file);
    }
  }

  private fail(job: SetRule | Fact, error: unknown): void {
    const name = "rule" in job ? `rule \`${job.rule.id}\`` : `collecting ${job.name}`;
    this.outcome.problems.push({
      path: this.file.path,
      severity: "error",
      message: `${name} failed: ${causeOf(error)}`,
    });
  }
}

function queryOf(job: SetRule | Fact): string | undefined {
  return "rule" in job ? job.rule.query : undefined;
}

function isSnippetFact(job: SetRule | Fact): job is SnippetFact {
  return "hasSnippets" in job;
}

function snippetParser(grammar: Grammar): ParseErrors {
  return (snippet) => {
    const unlexed = snippet.tokens.problems.filter(({ severity }) => severity === "error");
    if (unlexed.length > 0) return unlexed.map(({ offset }) => ({ start: offset, end: offset }));
    return grammar.withTree(snippet.shared(erase).text, treeErrors);
  };
}

function toFinding(file: SourceFile, { rule, setting }: SetRule, report: Report): Finding {
  const { start, end, message, fix } = report;
  const { line, column, endLine, endColumn } = regionOf(file.lines, report);
  return {
    rule: rule.id,
    severity: severityOf(rule, setting, report),
    message,
    help: report.help ?? rule.help,
    path: file.path,
    item: qualifiedName(itemAt(file.outline, file.tokens.indexAt(start))),
    start,
    end,
    line,
    column,
    endLine,
    endColumn,
    fix,
    assumption: report.assumption,
  };
}

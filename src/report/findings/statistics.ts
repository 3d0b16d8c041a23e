import type { Finding } from "../../engine/finding.js";
import { countBy } from "./report.js";

export interface RuleStatistic {
  readonly rule: string;
  readonly count: number;
  /** With this rule and all before it. */
  readonly cumulative: number;
  /** Messages with their quoted code and numbers left out, so that like ones fall together. */
  readonly messages: readonly { readonly message: string; readonly count: number }[];
}

/** The commonest rule first. */
export function statisticsOf(findings: readonly Finding[]): RuleStatistic[] {
  let cumulative = 0;
  return countBy(findings, ({ rule }) => rule).map(([rule, count]) => {
    const own = findings.filter((finding) => finding.rule === rule);
    const shapes = countBy(own, ({ message }) =>
      message.replace(/`[^`]*`(?:(?:,| and|, and| or) `[^`]*`)*/g, "…").replace(/\b\d+\b/g, "N"),
    );
    return {
      rule,
      count,
      cumulative: (cumulative += count),
      messages: shapes.map(([message, times]) => ({ message, count: times })),
    };
  });
}

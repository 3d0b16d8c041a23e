/** Runs crate rules on the facts of a whole codebase. */
import type { Codebase } from "../semantic/codebase.js";
import { causeOf, type Problem } from "../common/problem.js";
import { symbolAt, symbolsFact, symbolPath } from "../semantic/symbols/fact.js";
import { regionOf, type Finding, type Summary } from "./finding.js";
import type { Place } from "../semantic/place.js";
import { severityOf, type CrateReport, type CrateRule, type RuleSetting } from "./rule.js";
import type { Sources } from "./sources.js";

export interface CratePlan {
  readonly rules: readonly CrateRule[];
  /** The files to report on, with the rules that are on for each. */
  readonly targets: ReadonlyMap<string, readonly RuleSetting[]>;
  readonly placeOf: (path: string) => Place;
  readonly honoursWaivers: (path: string) => boolean;
}

export interface CrateOutcome {
  readonly findings: Finding[];
  readonly summaries: Summary[];
  readonly problems: Problem[];
}

export function checkCrates(codebase: Codebase, sources: Sources, plan: CratePlan): CrateOutcome {
  const outcome: CrateOutcome = { findings: [], summaries: [], problems: [] };
  for (const rule of plan.rules) {
    for (const settings of settingsByOptions(rule, plan)) {
      let current = settings.keys().next().value ?? "";
      try {
        rule.check({
          codebase,
          options: settings.get(current)?.options,
          placeOf: plan.placeOf,
          honoursWaivers: [...settings.keys()].every(plan.honoursWaivers),
          isTarget: (path) => settings.has((current = path)),
          report: (report) => {
            const setting = settings.get(report.path);
            if (setting) outcome.findings.push(toFinding(codebase, sources, rule, setting, report));
          },
          summarize: (summary) => void outcome.summaries.push({ rule: rule.id, ...summary }),
        });
      } catch (error) {
        outcome.problems.push({
          path: current,
          severity: "error",
          message: `rule \`${rule.id}\` failed: ${causeOf(error)}`,
        });
      }
    }
  }
  return outcome;
}

/** Overrides can give a rule different options in different files; it then runs once for each set of options. */
function settingsByOptions(rule: CrateRule, { targets }: CratePlan): Map<string, RuleSetting>[] {
  const groups = new Map<string, Map<string, RuleSetting>>();
  const bySettings = new Map<
    readonly RuleSetting[],
    { setting: RuleSetting; group: Map<string, RuleSetting> } | null
  >();
  targets.forEach((settings, path) => {
    let known = bySettings.get(settings);
    if (known === undefined) {
      const setting = settings.find(({ id }) => id === rule.id);
      const key = JSON.stringify(setting?.options);
      const group = groups.get(key) ?? new Map<string, RuleSetting>();
      if (setting) groups.set(key, group);
      bySettings.set(settings, (known = setting ? { setting, group } : null));
    }
    known?.group.set(path, known.setting);
  });
  return [...groups.values()];
}

function toFinding(
  codebase: Codebase,
  sources: Sources,
  rule: CrateRule,
  setting: RuleSetting,
  report: CrateReport,
): Finding {
  const { path, start, end, message, fix } = report;
  const file = codebase.file(path);
  const symbols = file ? codebase.fact(symbolsFact, file).symbols : [];
  return {
    rule: rule.id,
    severity: severityOf(rule, setting, report),
    message,
    help: report.help ?? rule.help,
    path,
    item: symbolPath(symbols, symbolAt(symbols, start)),
    start,
    end,
    ...regionOf(sources.lines(path), report),
    fix,
    assumption: report.assumption,
    cause: report.cause,
    chain: report.chain?.map((step) => ({ ...step, ...regionOf(sources.lines(step.path), step) })),
  };
}

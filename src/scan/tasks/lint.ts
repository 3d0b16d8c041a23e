import { catalogWith } from "../../../rules/index.js";
import { symbolsFact } from "../../analysis/symbols/fact.js";
import { readWaivers, type Waiver } from "../../analysis/waivers.js";
import { checkFile, type FileOutcome, type FilePlan } from "../../engine/check-file.js";
import type { Place, RuleSetting } from "../../engine/rule.js";
import type { TeamRule } from "../../engine/team-rule.js";
import { defineSourceTask, type SourceInput } from "../source-task.js";

/** The rules that are on for a file. Files with the same choices share one profile. */
export interface Profile {
  readonly settings: readonly RuleSetting[];
  readonly teamRules: readonly TeamRule[];
}

export interface LintInput extends SourceInput {
  readonly place: Place;
  /** None for a file that is read only so that crate rules see it. */
  readonly profile: Profile | undefined;
}

export interface Linted extends FileOutcome {
  readonly waivers: Waiver[];
  /** Only where the main thread will need it. */
  readonly text: string | undefined;
}

const CONTEXT_ONLY: Profile = { settings: [], teamRules: [] };
const plans = new WeakMap<Profile, { crateRules: readonly string[]; plan: FilePlan }>();

function planFor(profile: Profile, crateRules: readonly string[]): FilePlan {
  const known = plans.get(profile);
  if (known?.crateRules === crateRules) return known.plan;
  const catalog = catalogWith(profile.teamRules);
  const rules = profile.settings.flatMap((setting) => {
    const rule = catalog.rule(setting.id);
    return rule?.scope === "file" ? [{ rule, setting }] : [];
  });
  const needed = catalog.rules.flatMap((rule) =>
    rule.scope === "crate" && crateRules.includes(rule.id) ? [symbolsFact, ...rule.needs] : [],
  );
  const facts = [...new Set(needed)];
  const queries = [...new Set([...rules.map(({ rule }) => rule), ...facts].flatMap(({ query }) => query ?? []))];
  const plan = { rules, facts, queries };
  plans.set(profile, { crateRules, plan });
  return plan;
}

export default defineSourceTask(
  "lint",
  async (file, crateRules: readonly string[], input: LintInput): Promise<Linted> => {
    const outcome = await checkFile(file, input.place, planFor(input.profile ?? CONTEXT_ONLY, crateRules));
    const waivers = input.profile ? file.shared(readWaivers) : [];
    const keepsText = crateRules.length > 0 || outcome.findings.length > 0 || waivers.length > 0;
    return { ...outcome, waivers, text: keepsText ? file.text : undefined };
  },
);

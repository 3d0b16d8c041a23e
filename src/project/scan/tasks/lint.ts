import { catalogWith } from "../../../../rules/index.js";
import { append } from "../../../common/append.js";
import { symbolsFact } from "../../../semantic/symbols/fact.js";
import { readWaivers, type Waiver } from "../../../syntax/waivers.js";
import { FileCheck, checkFiles, type FileOutcome, type FilePlan } from "../../../engine/check-file.js";
import type { Place } from "../../../semantic/place.js";
import type { RuleSetting } from "../../../engine/rule.js";
import type { TeamRule } from "../../../engine/team-rule.js";
import type { SourceFile } from "../../../syntax/source-file.js";
import { openSource, sourceResult, type SourceInput, type SourceResult } from "../source-task.js";
import { attempt, defineBatchTask } from "../task.js";

/** The rules that are on for a file. Files with the same choices share one profile. */
export interface Profile {
  readonly settings: readonly RuleSetting[];
  readonly teamRules: readonly TeamRule[];
  readonly ignoresWaivers?: boolean;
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
  const queries = [...new Set(rules.flatMap(({ rule }) => rule.query ?? []))];
  const plan = { rules, facts, queries };
  plans.set(profile, { crateRules, plan });
  return plan;
}

interface Opened {
  readonly input: LintInput;
  readonly file: SourceFile;
  readonly check: FileCheck;
}

export default defineBatchTask<LintInput, readonly string[], SourceResult<Linted>>(
  "lint",
  async ({ inputs, params: crateRules }) => {
    const byProfile = new Map<Profile, FileCheck[]>();
    const opened = inputs.map((input) =>
      attempt((): Opened => {
        const file = openSource(input);
        const check = new FileCheck(file, input.place);
        append(byProfile, input.profile ?? CONTEXT_ONLY, check);
        return { input, file, check };
      }),
    );
    for (const [profile, checks] of byProfile) await checkFiles(checks, planFor(profile, crateRules));
    return opened.map((each) =>
      "failure" in each ? each : attempt(() => resultOf(each.result, crateRules.length > 0)),
    );
  },
);

function resultOf({ input, file, check }: Opened, hasCrateRules: boolean): SourceResult<Linted> {
  const { findings, facts, problems } = check.outcome;
  const waivers = input.profile ? file.shared(readWaivers) : [];
  const text = hasCrateRules || findings.length > 0 || waivers.length > 0 ? file.text : undefined;
  return sourceResult(file, { findings, facts, problems, waivers, text });
}

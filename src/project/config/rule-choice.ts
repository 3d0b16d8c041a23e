/** Which rules are on for a file, and with what options. */
import * as v from "valibot";
import { catalogWith } from "../../../rules/index.js";
import { UsageError } from "../../common/problem.js";
import type { Choice } from "../../engine/catalog.js";
import { SEVERITIES } from "../../engine/finding.js";
import type { CrateRule, Rule, RuleSetting } from "../../engine/rule.js";
import type { Profile } from "../scan/tasks/lint.js";
import type { RuleChoices } from "../../workspace/config/schema.js";
import type { Config } from "./configs.js";
import type { SourceEntry } from "../selection/selection.js";

/** A rule's severity and options under a configuration: defaults, then the preset, then each layer. */
export function settingOf(
  rule: Rule,
  config: Pick<Config, "data" | "preset">,
  layers: readonly RuleChoices[] = [config.data],
): RuleSetting {
  const tables = [config.preset?.options[rule.id], ...layers.map(({ rules }) => rules?.[rule.id])];
  const written = Object.fromEntries(tables.flatMap((table) => Object.entries(table ?? {})));
  const options: unknown = rule.options ? v.parse(v.object(rule.options), written) : {};
  return { id: rule.id, severity: SEVERITIES.find((severity) => severity === written.severity), options };
}

export class Profiles {
  /** Every rule that is on in some profile so far, by id. */
  readonly rules = new Map<string, Rule>();
  /** The crate rules among them that have something to do. */
  readonly busyCrateRules = new Set<CrateRule>();
  private readonly known = new Map<Config, Map<string, Profile>>();

  /** `choice` is the command line's. Of the rules that are chosen, only those that pass `runs` enter a profile. */
  constructor(
    private readonly choice: Choice,
    configs: readonly Config[],
    private readonly runs: (id: string) => boolean = () => true,
  ) {
    const catalogs = configs.map(({ teamRules }) => catalogWith(teamRules));
    const { select = [], extend = [], ignore = [] } = choice;
    const unknown = [...select, ...extend, ...ignore].find((name) => !catalogs.some((catalog) => catalog.knows(name)));
    if (unknown !== undefined)
      throw new UsageError(
        catalogs[0]?.unknownName(unknown).replace("rule or group", "rule, group or path") ?? unknown,
      );
  }

  of({ path, config }: Pick<SourceEntry, "path" | "config">): Profile {
    const applying = config.data.overrides?.map(({ paths }) => config.matches(path, paths)) ?? [];
    const profiles = this.known.get(config) ?? new Map<string, Profile>();
    const profile =
      profiles.get(applying.join()) ??
      this.build(config, config.data.overrides?.filter((_, index) => applying[index]) ?? []);
    this.known.set(config, profiles.set(applying.join(), profile));
    return profile;
  }

  /** The project-wide rules that have something to do in some file that the configuration may govern. */
  projectWideRules(config: Config): string[] {
    return [[], ...(config.data.overrides ?? []).map((override) => [override])]
      .flatMap((overrides) => this.chosen(config, overrides))
      .flatMap(({ rule, setting }) => (isBusy(rule, setting) && rule.isProjectWide ? rule.id : []));
  }

  private build(config: Config, overrides: readonly RuleChoices[]): Profile {
    const settings = this.chosen(config, overrides).flatMap(({ rule, setting }) => {
      this.rules.set(rule.id, rule);
      if (!this.runs(rule.id)) return [];
      if (isBusy(rule, setting)) this.busyCrateRules.add(rule);
      return setting;
    });
    return { settings, teamRules: config.teamRules, ignoresWaivers: config.dialect.ignoresWaivers ?? false };
  }

  private chosen(config: Config, overrides: readonly RuleChoices[]): { rule: Rule; setting: RuleSetting }[] {
    const catalog = catalogWith(config.teamRules);
    const asChoice = (layer: RuleChoices): Choice => ({
      select: layer.select,
      extend: layer["extend-select"],
      ignore: layer.ignore,
    });
    // A team rule that is named on the command line may belong to another file's configuration.
    const here = (names: readonly string[] | undefined): string[] | undefined =>
      names?.filter((name) => catalog.knows(name));
    const commandLine = {
      select: here(this.choice.select),
      extend: here(this.choice.extend),
      ignore: here(this.choice.ignore),
    };
    // What an override ignores does not apply to those paths, whatever the command line selects.
    const exemptions = overrides.flatMap(({ ignore = [] }) => ignore.flatMap((name) => catalog.expand(name)));
    const layers = [config.data, ...overrides];
    const configured = catalog.select(layers.map(asChoice), config.preset?.rules);
    const rules = catalog
      .select([...layers.map(asChoice), commandLine], config.preset?.rules)
      .filter((rule) => configured.includes(rule) || !exemptions.includes(rule));
    return rules.map((rule) => ({ rule, setting: settingOf(rule, config, layers) }));
  }
}

function isBusy(rule: Rule, { options }: RuleSetting): rule is CrateRule {
  return rule.scope === "crate" && !rule.isIdle?.(options);
}

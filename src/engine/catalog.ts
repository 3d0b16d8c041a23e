/** Turns the names that users write into rules. */
import { UsageError } from "../common/problem.js";
import { suggestion } from "../common/suggestion.js";
import { GROUPS, type Rule } from "./rule.js";

/** Names from rusticate that stand for a whole group. */
const GROUP_ALIASES = new Map([
  ["verus-proof-holes", "holes"],
  ["unnecessary-ufcs-and-qualified-paths", "paths"],
]);

/** One layer of choices. Later layers win: preset, configuration, overrides, command line. */
export interface Choice {
  /** Replaces what was chosen before. */
  readonly select?: readonly string[] | undefined;
  readonly extend?: readonly string[] | undefined;
  readonly ignore?: readonly string[] | undefined;
}

export class Catalog {
  private readonly byName = new Map<string, Rule>();

  constructor(readonly rules: readonly Rule[]) {
    for (const rule of rules) for (const name of [rule.id, ...(rule.aliases ?? [])]) this.byName.set(name, rule);
  }

  /** By id or alias. */
  rule(name: string): Rule | undefined {
    return this.byName.get(name);
  }

  get names(): string[] {
    return [...this.byName.keys(), ...GROUPS, ...GROUP_ALIASES.keys(), "all", "default"];
  }

  knows(name: string): boolean {
    return this.names.includes(name);
  }

  unknownName(name: string): string {
    return `there is no rule or group \`${name}\`${suggestion(name, this.names)}`;
  }

  /** Every name by which a waiver can mean this rule. */
  namesOf({ id, group, aliases = [] }: Rule): string[] {
    const groupAliases = [...GROUP_ALIASES].filter(([, target]) => target === group).map(([alias]) => alias);
    return [id, ...aliases, group, ...groupAliases, "all"];
  }

  /** All that a name covers, house rules included. */
  expand(name: string): readonly Rule[] {
    const rule = this.rule(name);
    if (rule) return [rule];
    if (!this.knows(name)) throw new UsageError(this.unknownName(name));
    if (name === "all") return this.rules;
    if (name === "default") return this.rules.filter((each) => each.default);
    return this.rules.filter((each) => each.group === (GROUP_ALIASES.get(name) ?? name));
  }

  /** `presetRules` are on by default, and count as members of their groups and of `all` even if they are house rules. */
  select(choices: readonly Choice[], presetRules: readonly string[] = []): Rule[] {
    const preset = new Set(presetRules.flatMap((name) => this.expand(name)));
    const members = (name: string): readonly Rule[] => {
      const covered = name === "default" ? [...this.expand(name), ...preset] : this.expand(name);
      const usual = covered.filter((rule) => !rule.house || preset.has(rule));
      // A group that holds only house rules can mean nothing else.
      const chosen = usual.length > 0 ? usual : covered;
      return chosen.filter((rule) => !this.givesWay(rule, preset));
    };
    let chosen = new Set(members("default"));
    for (const { select, extend = [], ignore = [] } of choices) {
      if (select) chosen = new Set();
      const words = [...(select ?? []), ...extend];
      const named = words.flatMap((word) => this.rule(word) ?? []);
      for (const rule of words.filter((word) => !this.rule(word)).flatMap(members)) {
        const opposite = this.opposite(rule);
        if (!opposite || !chosen.has(opposite)) chosen.add(rule);
      }
      for (const rule of named) {
        const opposite = this.opposite(rule);
        if (opposite && named.includes(opposite))
          throw new UsageError(`\`${rule.id}\` and \`${opposite.id}\` undo each other: choose one`);
        if (opposite) chosen.delete(opposite);
        chosen.add(rule);
      }
      for (const word of ignore) {
        // A rule named outright outranks an ignored group.
        for (const rule of this.expand(word)) if (this.rule(word) ?? !named.includes(rule)) chosen.delete(rule);
      }
    }
    return this.rules.filter((rule) => chosen.has(rule));
  }

  private opposite(rule: Rule): Rule | undefined {
    return this.rules.find((other) => other.id === rule.yieldsTo || other.yieldsTo === rule.id);
  }

  private givesWay(rule: Rule, preset: ReadonlySet<Rule>): boolean {
    const opposite = this.opposite(rule);
    return opposite !== undefined && !preset.has(rule) && (preset.has(opposite) || rule.yieldsTo !== undefined);
  }
}

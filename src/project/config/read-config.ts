/** Validates a configuration against the rules, and loads its team rules. */
import { RULES, catalogWith } from "../../../rules/index.js";
import { PRESETS } from "../../../rules/presets/index.js";
import { UsageError } from "../../common/problem.js";
import type { Catalog } from "../../engine/catalog.js";
import type { TeamRule } from "../../engine/team-rule.js";
import type { ConfigSource } from "../../workspace/config/locate.js";
import { configSchema, type ConfigData, type RuleChoices } from "../../workspace/config/schema.js";
import { validateConfig } from "../../workspace/config/validate.js";
import type { FileSystem } from "../../workspace/files/file-system.js";
import { valueAt, type KeyPath } from "../../workspace/toml.js";
import { loadTeamRules } from "./team-rules.js";

export async function readConfig(
  files: FileSystem,
  source: ConfigSource,
): Promise<{ data: ConfigData; teamRules: TeamRule[] }> {
  const teamIds = [valueAt(source.value, ["team-rules"])].flat().map((entry) => valueAt(entry, ["id"]));
  const configurable = [...teamIds.filter((id) => typeof id === "string").map((id) => ({ id, summary: "" })), ...RULES];
  const data = validateConfig(
    source,
    configSchema(
      configurable,
      PRESETS.map(({ name }) => name),
    ),
  );
  const teamRules = await loadTeamRules(files, source, data["team-rules"] ?? [], catalogWith([]));
  const catalog = catalogWith(teamRules);
  checkChoices(source, [], data, catalog);
  data.overrides?.forEach((override, index) => {
    checkChoices(source, ["overrides", index], override, catalog);
  });
  return { data, teamRules };
}

function checkChoices(source: ConfigSource, keys: KeyPath, choices: RuleChoices, catalog: Catalog): void {
  for (const key of ["select", "extend-select", "ignore"] as const) {
    choices[key]?.forEach((name, index) => {
      if (!catalog.knows(name)) throw source.error([...keys, key, index], catalog.unknownName(name));
    });
  }
  try {
    catalog.select([{ select: choices.select, extend: choices["extend-select"] }]);
  } catch (error) {
    throw error instanceof UsageError
      ? source.error([...keys, choices["extend-select"] ? "extend-select" : "select"], error.message)
      : error;
  }
}

import { catalogWith } from "../../../rules/index.js";
import type { Problem } from "../../common/problem.js";
import { rulePage, rulesJson, rulesShort, rulesTable } from "../../report/rules.js";
import { Manifests } from "../../workspace/crates/manifests.js";
import { defineCommand } from "./support/command.js";
import { Configs } from "../../project/config/configs.js";
import { SOURCE_OPTIONS } from "./support/options.js";

export default defineCommand({
  formats: ["text", "short", "json"],
  options: { config: SOURCE_OPTIONS.config, isolated: SOURCE_OPTIONS.isolated },
  async run({ environment, args, words }) {
    const problems: Problem[] = [];
    const catalog = catalogWith(
      (await new Configs(args, new Manifests(environment.disk, problems), environment.outputs).of(".")).teamRules,
    );
    const rules = words.length === 0 ? catalog.rules : words.flatMap((name) => catalog.expand(name));
    const explains = words.length > 0 && words.every((name) => catalog.rule(name));
    const render = (format: string): string => {
      if (format === "json") return rulesJson(rules, explains);
      if (format === "short") return rulesShort(rules);
      return explains ? rules.map(rulePage).join("\n") : rulesTable(rules);
    };
    return { render, problems };
  },
});

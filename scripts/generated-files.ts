/** The files that are made from the rules and the configuration's validator, by path. */
import { toJsonSchema } from "@valibot/to-json-schema";
import { RULES } from "../rules/index.js";
import { PRESETS } from "../rules/presets/index.js";
import { rulePage, standingOf } from "../src/report/rules.js";
import { configSchema } from "../src/workspace/config/schema.js";

export const RULE_PAGES = "docs/rules";

function ruleIndex(): string {
  const sections = [...new Set(RULES.map(({ group }) => group))].flatMap((group) => [
    ...["", `## ${group}`, "", "| Rule | On | Fix | Reports |", "| --- | --- | --- | --- |"],
    ...RULES.filter((rule) => rule.group === group).map(
      (rule) =>
        `| [${rule.id}](${rule.id}.md) | ${standingOf(rule)} | ${rule.fix ?? ""} | ${rule.summary.replaceAll("|", "\\|")} |`,
    ),
  ]);
  const introduction = [
    "A rule with a severity under **On** runs by default. The others are warnings: `all` and a group's name switch on the",
    "opt-in ones, while house rules come with a preset or by name. `npm run generate` makes these pages from the rules.",
  ];
  return `${["# Rules", "", ...introduction, ...sections].join("\n")}\n`;
}

function jsonSchema(): string {
  const schema = configSchema(
    RULES,
    PRESETS.map(({ name }) => name),
    { allowsOtherRules: true },
  );
  // A check that JSON Schema cannot express is left to the validator.
  const converted = toJsonSchema(schema, { errorMode: "ignore", typeMode: "input" });
  const { rules } = converted.properties ?? {};
  // The rule tables are long, and an override takes the same ones.
  const isRepeat = (key: string, value: unknown): boolean => key === "rules" && value !== rules;
  const shared = (key: string, value: unknown): unknown =>
    isRepeat(key, value) ? { $ref: "#/properties/rules" } : value;
  return `${JSON.stringify({ title: "proofsweep.toml", ...converted }, shared, 2)}\n`;
}

export function generatedFiles(): Map<string, string> {
  return new Map([
    [`${RULE_PAGES}/README.md`, ruleIndex()],
    ...RULES.map((rule) => [`${RULE_PAGES}/${rule.id}.md`, rulePage(rule)] as const),
    ["schema/proofsweep.schema.json", jsonSchema()],
  ]);
}

/** The list of rules, and one rule's page. The same page goes to the terminal and into `docs/rules/`. */
import * as v from "valibot";
import type { RuleInfo } from "../engine/rule.js";
import { jsonDocument } from "./json.js";
import { asLines, columns, counted, printable } from "./terminal.js";

interface OptionDescription {
  readonly name: string;
  readonly default: unknown;
  readonly description: string;
}

export function optionsOf({ options = {} }: Pick<RuleInfo, "options">): OptionDescription[] {
  const descriptionOf = (schema: v.GenericSchema & { wrapped?: v.GenericSchema }): string =>
    v.getDescription(schema) ?? (schema.wrapped ? descriptionOf(schema.wrapped) : "");
  return Object.entries(options).map(([name, schema]) => ({
    name,
    default: v.safeParse(schema, undefined).output,
    description: descriptionOf(schema),
  }));
}

export function standingOf(rule: RuleInfo): string {
  return rule.default ?? (rule.house ? "house" : "opt-in");
}

export function rulesJson(rules: readonly RuleInfo[], explained: boolean): string {
  const listed = rules.map((rule) => ({
    id: rule.id,
    group: rule.group,
    default: rule.default ?? null,
    fix: rule.fix ?? null,
    house: rule.house ?? false,
    aliases: rule.aliases ?? [],
    summary: rule.summary,
    options: optionsOf(rule),
    explanation: explained ? rule.explanation : undefined,
  }));
  return jsonDocument({ rules: listed }, []);
}

export function rulesTable(rules: readonly RuleInfo[]): string {
  const rows = rules.map((rule) => [rule.id, rule.group, standingOf(rule), rule.fix ?? "", rule.summary]);
  const closing = `${counted(rules.length, "rule")}. \`proofsweep rules ID\` explains one.`;
  return asLines([...columns([["rule", "group", "on", "fix", "reports"], ...rows], "lllll"), "", closing]);
}

export function rulesShort(rules: readonly RuleInfo[]): string {
  return asLines(rules.map(({ id, summary }) => printable(`${id}: ${summary}`)));
}

/** A value as TOML spells it on one line. */
export function tomlValue(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(tomlValue).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).map(
    ([key, entry]) => `${/^[\w-]+$/.test(key) ? key : JSON.stringify(key)} = ${tomlValue(entry)}`,
  );
  return entries.length === 0 ? "{}" : `{ ${entries.join(", ")} }`;
}

function fenced(language: string, code: string): string[] {
  const fence = code.includes("```") ? "````" : "```";
  return [`${fence}${language}`, code.trim(), fence, ""];
}

export function rulePage(rule: RuleInfo): string {
  const { id, example, aliases = [] } = rule;
  const facts = [
    `Group: \`${rule.group}\`.`,
    rule.default
      ? `On by default, as ${rule.default === "error" ? "an" : "a"} ${rule.default}.`
      : rule.house
        ? "A house rule: on with a preset or by name."
        : "Opt-in.",
    ...(rule.fix ? [rule.fix === "safe" ? "Has a fix that is safe where described below." : "Has an unsafe fix."] : []),
    ...(aliases.length > 0 ? [`Also named ${aliases.map((alias) => `\`${alias}\``).join(", ")}.`] : []),
  ];
  const saved = (label: string, path: string | undefined): string =>
    path === undefined ? `${label}:` : `${label}, in \`${path}\`:`;
  const languageOf = (path = ".rs"): string =>
    path.endsWith(".rs") ? "rust" : path.endsWith(".toml") ? "toml" : "text";
  const settings = Object.entries(example.options ?? {}).map(([name, value]) => `${name} = ${tomlValue(value)}`);
  const examples = [
    ...["## Example", ""],
    ...(settings.length > 0
      ? ["With this configuration:", "", ...fenced("toml", [`[rules.${id}]`, ...settings].join("\n"))]
      : []),
    ...Object.entries(example.files ?? {}).flatMap(([path, code]) => [
      saved("Given", path),
      "",
      ...fenced(languageOf(path), code),
    ]),
    ...[saved("Reported", example.path), "", ...fenced(languageOf(example.path), example.bad)],
    ...[saved("Not reported", example.goodPath ?? example.path), "", ...fenced(languageOf(example.path), example.good)],
  ];
  const options = optionsOf(rule).map(
    ({ name, description, default: value }) =>
      `- \`${name}\` (default ${value === undefined ? "none" : `\`${tomlValue(value)}\``}): ${description}`,
  );
  const lines = [
    ...[`# ${id}`, "", rule.summary, "", facts.join(" "), "", rule.explanation.trim(), ""],
    ...(example.bad === "" ? [] : examples),
    ...(options.length > 0 ? ["## Options", "", ...options] : []),
  ];
  return asLines(lines.join("\n").trimEnd().split("\n").map(printable));
}

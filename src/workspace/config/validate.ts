import * as v from "valibot";
import { suggestion } from "../../common/suggestion.js";
import { isTable, valueAt, type KeyPath } from "../toml.js";
import type { ConfigSource } from "./locate.js";
import { CONFIG_VERSION, type ConfigData } from "./schema.js";

/** Returns the configuration as written, without defaults, so that it can be laid over a preset. */
export function validateConfig(source: ConfigSource, schema: v.GenericSchema<ConfigData>): ConfigData {
  const { value } = source;
  const version = valueAt(value, ["version"]);
  if (typeof version === "number" && version > CONFIG_VERSION) {
    throw source.error(
      ["version"],
      `version ${String(version)} needs a newer proofsweep; this one reads version ${String(CONFIG_VERSION)}`,
    );
  }
  if (v.is(schema, value)) return value;
  const issues = v.safeParse(schema, value).issues ?? [];
  // A misspelt key also shows as a missing one, which is the less helpful message.
  const issue = issues.find(({ expected }) => expected === "never") ?? issues[0];
  const keys = (issue?.path ?? []).map(({ key }) => (typeof key === "number" ? key : String(key)));
  throw source.error(keys, issue ? explain(issue, keys, schema) : "is not a valid configuration");
}

function explain(issue: v.BaseIssue<unknown>, keys: KeyPath, schema: unknown): string {
  const name = `\`${keys.filter((key) => typeof key === "string").join(".") || "proofsweep"}\``;
  if (issue.expected === "never") {
    const key = String(keys.at(-1));
    const known = Object.keys(entriesOf(keys.slice(0, -1).reduce(schemaAt, schema)));
    const hint = suggestion(key, known) || (keys.at(-2) === "rules" ? "" : `; the keys here are ${known.join(", ")}`);
    return keys.at(-2) === "rules" ? `there is no rule \`${key}\`${hint}` : `unknown key ${name}${hint}`;
  }
  if (issue.kind === "validation") return `${name}: ${issue.message}`;
  if (issue.input === undefined) return `${name} is missing`;
  const choices = issue.type === "picklist" ? (issue.expected ?? "").split(/[^\w-]+/).filter(Boolean) : [];
  const hint = typeof issue.input === "string" ? suggestion(issue.input, choices) : "";
  const expected =
    choices.length > 0
      ? `one of ${choices.join(", ")}`
      : (issue.expected ?? "").replace(/^Array$/, "a list").replace(/^Object$/, "a table");
  return `${name} must be ${expected}, not ${issue.received}${hint}`;
}

function unwrapped(schema: unknown): unknown {
  return isTable(schema) && schema.wrapped ? unwrapped(schema.wrapped) : schema;
}

function entriesOf(schema: unknown): Readonly<Record<string, unknown>> {
  const entries = valueAt(unwrapped(schema), ["entries"]);
  return isTable(entries) ? entries : {};
}

function schemaAt(schema: unknown, key: string | number): unknown {
  return typeof key === "number"
    ? valueAt(unwrapped(schema), ["item"])
    : (entriesOf(schema)[key] ?? valueAt(unwrapped(schema), ["value"]));
}

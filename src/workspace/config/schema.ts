/** The shape of a configuration. Rule names and options are checked against the rules that the caller passes in. */
import * as v from "valibot";

export const CONFIG_VERSION = 1;

const severity = v.picklist(["error", "warning", "note"]);

function list(description: string): v.GenericSchema<string[] | undefined> {
  return v.optional(v.pipe(v.array(v.pipe(v.string(), v.nonEmpty("must not be empty"))), v.description(description)));
}

function text(description: string): v.GenericSchema<string> {
  return v.pipe(v.string(), v.description(description));
}

export interface ConfigurableRule {
  readonly id: string;
  readonly summary: string;
  readonly options?: Record<string, v.GenericSchema>;
}

export type RuleTables = Record<string, Record<string, unknown> | undefined>;

function ruleTables(
  rules: readonly ConfigurableRule[],
  allowsOtherRules: boolean,
): v.GenericSchema<RuleTables | undefined> {
  const entries = rules.map(({ id, summary, options }) => {
    const table = v.strictObject({ severity: v.optional(severity), ...options });
    return [id, v.optional(v.pipe(table, v.description(summary)))] as const;
  });
  const known = Object.fromEntries(entries);
  const tables: v.GenericSchema<RuleTables> = allowsOtherRules
    ? v.objectWithRest(known, v.strictObject({ severity }))
    : v.strictObject(known);
  return v.optional(v.pipe(tables, v.description("The severity and options of each rule.")));
}

export interface RuleChoices {
  readonly select?: string[] | undefined;
  readonly "extend-select"?: string[] | undefined;
  readonly ignore?: string[] | undefined;
  readonly rules?: RuleTables | undefined;
}

export interface TeamRuleEntry {
  readonly id: string;
  readonly query: string;
  readonly message: string;
  readonly help?: string | undefined;
  readonly severity?: v.InferOutput<typeof severity> | undefined;
  readonly replacement?: string | undefined;
}

export interface ConfigData extends RuleChoices {
  readonly version?: number | undefined;
  readonly preset?: string | undefined;
  readonly include?: string[] | undefined;
  readonly exclude?: string[] | undefined;
  readonly trusted?: string[] | undefined;
  readonly groups?: Record<string, string[]> | undefined;
  readonly wrappers?: string[] | undefined;
  readonly "assume-wrappers"?: string[] | undefined;
  readonly "waiver-phrases"?: string[] | undefined;
  readonly "fail-on"?: v.InferOutput<typeof severity> | "never" | undefined;
  readonly baseline?: string | undefined;
  readonly "fail-on-fixed"?: boolean | undefined;
  readonly waivers?: boolean | undefined;
  readonly overrides?: (RuleChoices & { readonly paths: string[] })[] | undefined;
  readonly "team-rules"?: TeamRuleEntry[] | undefined;
}

/** `allowsOtherRules` is for the JSON Schema, which cannot know the ids of team rules. */
export function configSchema(
  rules: readonly ConfigurableRule[],
  presets: readonly string[],
  { allowsOtherRules = false } = {},
): v.GenericSchema<ConfigData> {
  const choices = {
    select: list("Rules and groups to run, in place of the default set."),
    "extend-select": list("Rules and groups to run as well."),
    ignore: list("Rules and groups not to run."),
    rules: ruleTables(rules, allowsOtherRules),
  };
  const override = v.strictObject({
    paths: v.pipe(v.array(v.string()), v.description("Globs, relative to this file.")),
    ...choices,
  });
  const teamRule = v.strictObject({
    id: v.pipe(v.string(), v.regex(/^[a-z][a-z0-9-]*$/, "must be lower-case letters, digits and dashes")),
    query: text("A tree-sitter query file, relative to this file."),
    message: text("What a finding says. `${name}` stands for the text of the capture `@name`."),
    help: v.optional(text("What to do about a finding.")),
    severity: v.optional(severity),
    replacement: v.optional(text("What an unsafe fix puts in the finding's place, with the same placeholders.")),
  });
  return v.strictObject({
    version: v.optional(v.pipe(v.literal(CONFIG_VERSION), v.description("The version of this format."))),
    preset: v.optional(v.pipe(v.picklist(presets), v.description("A set of rule choices and options to start from."))),
    include: list("Globs, relative to this file. If given, only these files are discovered."),
    exclude: list("Globs, relative to this file, that discovery leaves out."),
    trusted: list("Globs, relative to this file, of the files that a reader is meant to check and believe."),
    groups: v.optional(
      v.pipe(
        v.record(v.string(), v.array(v.pipe(v.string(), v.nonEmpty("must not be empty")))),
        v.description(
          "The rows of `--by group`, each with globs relative to this file. A file is in the first that matches.",
        ),
      ),
    ),
    wrappers: list("Further macros that hold Verus items, without the `!`."),
    "assume-wrappers": list("Further functions and macros whose calls assume their arguments."),
    "waiver-phrases": list("Comments that waive a hole, such as `accept hole`."),
    "fail-on": v.optional(
      v.pipe(v.picklist([...severity.options, "never"]), v.description("The least severity that fails a run.")),
    ),
    baseline: v.optional(text("The baseline that `review` uses, relative to this file.")),
    "fail-on-fixed": v.optional(
      v.pipe(v.boolean(), v.description("Whether `review` fails while the baseline holds findings that are fixed.")),
    ),
    waivers: v.optional(v.pipe(v.boolean(), v.description("With `false`, waivers in the source count for nothing."))),
    ...choices,
    overrides: v.optional(v.pipe(v.array(override), v.description("Other choices for some paths. Later ones win."))),
    "team-rules": v.optional(v.pipe(v.array(teamRule), v.description("Rules written as tree-sitter queries."))),
  });
}

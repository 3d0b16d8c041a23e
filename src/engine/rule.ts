/** The rule interface. A rule describes findings and edits; it does no I/O and knows no other rule. */
import type { GenericSchema, InferOutput, ObjectSchema } from "valibot";
import type { CargoPackage } from "../semantic/cargo-package.js";
import type { Codebase, Fact } from "../semantic/codebase.js";
import type { Place } from "../semantic/place.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Range } from "../syntax/tokens.js";
import type { Match } from "../syntax/match.js";
import type { Assumption, Cause, Fix, Severity, Step, Summary } from "./finding.js";

// prettier-ignore
export const GROUPS = [
  "holes", "verus", "imports", "paths", "types", "structure", "naming", "tests", "concurrency", "meta", "team",
] as const;
export type Group = (typeof GROUPS)[number];

/** Option names, in kebab case, with their valibot schemas. Each needs a default and a description. */
export type OptionSchemas = Record<string, GenericSchema>;
export type OptionsOf<Schemas extends OptionSchemas> = InferOutput<ObjectSchema<Schemas, undefined>>;

/** Tests run both halves: `bad` must give a finding and `good` none. */
export interface Example {
  readonly bad: string;
  readonly good: string;
  /** Where the example is saved in a package named `example`. The default is `src/lib.rs`. */
  readonly path?: string;
  /** Where `good` is saved instead, for a rule about file names. */
  readonly goodPath?: string;
  /** Other files that both halves need, by path. */
  readonly files?: Readonly<Record<string, string>>;
  readonly options?: Readonly<Record<string, unknown>>;
}

export interface RuleInfo {
  readonly id: string;
  readonly group: Group;
  readonly aliases?: readonly string[];
  /** Set for the rules that run by default. The others give warnings. */
  readonly default?: Severity;
  /** Left out of `all` and of its group; comes with a preset or by name. */
  readonly house?: boolean;
  /** The rule that this one undoes, and gives way to unless it is named. */
  readonly yieldsTo?: string;
  /** `safe` if any of its fixes can be. */
  readonly fix?: "safe" | "unsafe";
  /** One sentence: what it reports. */
  readonly summary: string;
  /** Markdown: why it matters, what is exempt, and when the fix is safe. */
  readonly explanation: string;
  /** What to do about a finding, as one sentence without a final stop. */
  readonly help: string;
  readonly example: Example;
  readonly options?: OptionSchemas;
}

export interface Report extends Range {
  readonly message: string;
  /** In place of the rule's own. */
  readonly help?: string | undefined;
  /** In place of the rule's default, unless the configuration sets one. */
  readonly severity?: Severity | undefined;
  readonly fix?: Fix | undefined;
  readonly assumption?: Assumption | undefined;
}

export interface FileContext<Options> {
  readonly file: SourceFile;
  readonly place: Place;
  readonly options: Options;
  /** The matches of the rule's `query` in the erased text. Nodes must not outlive the call. */
  readonly matches: readonly Match[];
  readonly report: (report: Report) => void;
}

export interface CrateReport extends Report {
  readonly path: string;
  readonly chain?: readonly Step[] | undefined;
  readonly cause?: Cause | undefined;
}

export interface CrateContext<Options> {
  /** Every file of the crates that the run touches, whether or not it was named. */
  readonly codebase: Codebase;
  readonly options: Options;
  readonly placeOf: (path: string) => Place;
  /** Whether findings in this file are wanted. Others are dropped, so this matters only for summaries and speed. */
  readonly isTarget: (path: string) => boolean;
  /** False where waivers in the source count for nothing. */
  readonly honoursWaivers: boolean;
  readonly report: (report: CrateReport) => void;
  readonly summarize: (summary: Omit<Summary, "rule">) => void;
}

/** Runs in a worker, on one file at a time. */
export interface FileRule<Options = unknown> extends RuleInfo {
  readonly scope: "file";
  /** The text of a tree-sitter query. */
  readonly query?: string;
  /** A cheap test on words or the outline. Where it fails, the rule skips the file. */
  wants?(file: SourceFile): boolean;
  check(context: FileContext<Options>): void;
}

/** Runs once on the main thread, on facts that the workers collected. */
export interface CrateRule<Options = unknown> extends RuleInfo {
  readonly scope: "crate";
  readonly needs: readonly Fact[];
  /** Whether these options leave it nothing to do, so that its facts need not be collected. */
  isIdle?(options: Options): boolean;
  /** Whether a change in one file can give a finding in any other, so that `--staged` runs it on the whole project. */
  readonly isProjectWide?: boolean;
  /** Extensions of further files to load beside the sources, such as `.log`. */
  readonly companions?: readonly string[];
  check(context: CrateContext<Options>): void;
}

/** Runs on the main thread, on each package whose manifest is reported on. It needs no facts. */
export interface ManifestRule extends RuleInfo {
  readonly scope: "manifest";
  /** `waiver` is the reason of the comment that waives a finding. */
  check(cargo: CargoPackage): (Report & { readonly waiver?: string | undefined })[];
}

/** Findings that the engine makes itself, after all other rules have run. */
export interface EngineRule extends RuleInfo {
  readonly scope: "engine";
}

export type Rule = FileRule | CrateRule | ManifestRule | EngineRule;

type Definition<Kind extends RuleInfo, Schemas> = Omit<Kind, "scope" | "options"> & { readonly options?: Schemas };

export function fileRule<Schemas extends OptionSchemas>(rule: Definition<FileRule<OptionsOf<Schemas>>, Schemas>): Rule {
  return { ...rule, scope: "file" };
}

export function crateRule<Schemas extends OptionSchemas>(
  rule: Definition<CrateRule<OptionsOf<Schemas>>, Schemas>,
): Rule {
  return { ...rule, scope: "crate" };
}

export function manifestRule(rule: Omit<ManifestRule, "scope">): Rule {
  return { ...rule, scope: "manifest" };
}

/** A rule that is switched on, as plain data that can go to a worker. */
export interface RuleSetting {
  readonly id: string;
  /** Only where the configuration sets one. */
  readonly severity: Severity | undefined;
  /** Validated, with defaults filled in. */
  readonly options: unknown;
}

export function severityOf(rule: RuleInfo, setting: RuleSetting, report: Pick<Report, "severity">): Severity {
  return setting.severity ?? report.severity ?? rule.default ?? "warning";
}

/** A project's conventions as data. A configuration is laid over it. */
export interface Preset {
  readonly name: string;
  /** Switched on beside the default rules, house rules included. */
  readonly rules: readonly string[];
  /** Option values, by rule id. */
  readonly options: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
  readonly exclude: readonly string[];
  readonly waiverPhrases: readonly string[];
}

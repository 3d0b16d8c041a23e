import { siteRecords } from "../features/holes/records.js";
import type { SiteKind, Weight } from "../features/holes/site.js";
import { SourceFile } from "../syntax/source-file.js";

export interface Hole {
  /** The id of a rule in the `holes` group. */
  readonly kind: SiteKind;
  readonly line: number;
  readonly column: number;
  /** The enclosing item; empty at file level. */
  readonly item: string;
  /** What is being trusted. */
  readonly message: string;
  /** What is believed without proof, on one line. It is the same for any layout or comments. */
  readonly statement: string;
  readonly weight: Weight;
  readonly waived: boolean;
}

export interface HoleScan {
  readonly sites: readonly Hole[];
  /** With an error among them, some of the text was not read and `sites` may lack something. */
  readonly problems: readonly {
    readonly line: number;
    readonly severity: "error" | "warning";
    readonly message: string;
  }[];
}

/** Finds what one file's text takes on trust, as the `holes` command does. */
export function findHoles(text: string, options: { readonly wrappers?: readonly string[] } = {}): HoleScan {
  const file = new SourceFile("", text.replace(/^\uFEFF/, ""), { wrappers: options.wrappers ?? [], waiverPhrases: [] });
  return {
    sites: siteRecords(file).map(({ kind, line, column, item, message, statement, weight, waiver }) => ({
      kind,
      line,
      column,
      item,
      message,
      statement: statement.text,
      weight,
      waived: waiver !== undefined,
    })),
    problems: file.problems.map(({ offset, severity, message }) => ({
      line: file.lines.lineOf(offset),
      severity,
      message,
    })),
  };
}

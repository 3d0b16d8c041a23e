import type { Item } from "../../syntax/outline/model.js";
import type { Range, Span } from "../../syntax/tokens.js";
import type { Statement } from "./statement.js";

/** Each is the id of a rule in the `holes` group. */
// prettier-ignore
export const SITE_KINDS = [
  "assume-false", "admit", "assume", "assume-wrapper", "assume-new", "axiom", "assume-specification", "external-body", "external",
  "external-spec", "no-decreases", "macro-use", "unsafe-impl", "manifest-trust", "other-trust", "other-verifier",
] as const;

export type SiteKind = (typeof SITE_KINDS)[number];

/** An axiom is declared as such, and is counted apart from holes. */
export const HOLE_KINDS = SITE_KINDS.filter((kind) => kind !== "axiom");

/**
 * Heaviest first. `claim`: a statement is believed. `unchecked`: code is not checked, but promises nothing.
 * `termination`: code is believed to end. `none`: the site by itself takes nothing on faith.
 */
export const WEIGHTS = ["claim", "unchecked", "termination", "none"] as const;

export type Weight = (typeof WEIGHTS)[number];

/** The code from which a site's statement is printed. A `header` is an item without its contract and body. */
export type StatementSource =
  | { readonly kind: "condition" | "code"; readonly span: Span }
  | { readonly kind: "contract" | "header" | "whole-item"; readonly item: Item }
  /** A use of a macro is printed at once, so that its expansion need not be kept. */
  | { readonly kind: "expansion"; readonly statement: Statement };

/** What a site is and means, apart from where it stands. */
export interface Trust {
  readonly kind: SiteKind;
  /** What is being trusted, as a clause that can stand alone. */
  readonly message: string;
  readonly weight: Weight;
  /** Worse than others of its kind: an external-body proof fn, or an external trait impl. */
  readonly isGrave?: boolean | undefined;
  /** In place of the one that its kind has. */
  readonly severity?: "error" | "warning" | "note" | undefined;
}

/** A written place where verification is skipped or something is assumed. */
export interface Site extends Trust, Range {
  /** Its first token: the keyword, the attribute's `#`, or an axiom's name. */
  readonly token: number;
  /** The innermost item around it; for an attribute, the item that it is on. */
  readonly item: Item | undefined;
  /** Whether its weight is other than `none`. */
  readonly trusts: boolean;
  readonly source: StatementSource;
}

/** A site before it is placed. Without a `source`, its own text is its statement. */
export interface FoundTrust extends Trust {
  readonly source?: StatementSource | undefined;
}

const LONGEST_QUOTE = 80;

export function quote(code: string): string {
  return `\`${code.length > LONGEST_QUOTE ? `${code.slice(0, LONGEST_QUOTE - 1).replace(/[\uD800-\uDBFF]$/, "")}…` : code}\``;
}

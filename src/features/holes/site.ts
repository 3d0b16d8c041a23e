import type { Item } from "../../syntax/outline/model.js";
import type { Range } from "../../syntax/tokens.js";

/** Each is the id of a rule in the `holes` group. */
// prettier-ignore
export const SITE_KINDS = [
  "assume-false", "admit", "assume", "assume-new", "axiom", "assume-specification", "external-body", "external",
  "external-spec", "no-decreases", "other-trust", "other-verifier",
] as const;

export type SiteKind = (typeof SITE_KINDS)[number];

/** What a site is and means, apart from where it stands. */
export interface Trust {
  readonly kind: SiteKind;
  /** What is being trusted, as a clause that can stand alone. */
  readonly message: string;
  /** False where nothing is taken on faith by the site itself, as for `external_body` on a type or spec fn. */
  readonly trusts: boolean;
  /** Worse than others of its kind: an external-body proof fn, or an external trait impl. */
  readonly isGrave?: boolean | undefined;
}

/** A written place where verification is skipped or something is assumed. */
export interface Site extends Trust, Range {
  /** Its first token: the keyword, the attribute's `#`, or an axiom's name. */
  readonly token: number;
  /** The innermost item around it; for an attribute, the item that it is on. */
  readonly item: Item | undefined;
}

const LONGEST_QUOTE = 80;

export function quote(code: string): string {
  return `\`${code.length > LONGEST_QUOTE ? `${code.slice(0, LONGEST_QUOTE - 1).replace(/[\uD800-\uDBFF]$/, "")}…` : code}\``;
}

/** How what is trusted differs between two versions. All of it is plain data. */
import type { Range } from "../../syntax/tokens.js";
import type { SiteKind, Weight } from "../holes/site.js";
import type { Statement } from "../holes/statement.js";

/** A range of the written text. It is in the new version, unless only the old one has the thing. */
export interface Location extends Range {
  readonly path: string;
  readonly line: number;
}

export interface Entry extends Location {
  /** Whether more may be trusted because of it. */
  readonly grows: boolean;
  /** Set where it does, and the user lets it pass. */
  readonly allowed?: boolean | undefined;
}

export interface Assumption extends Location {
  readonly kind: SiteKind;
  readonly weight: Weight;
  /** The enclosing item's path within the file; empty at file level. */
  readonly item: string;
}

/** The source of an item in both versions. A version that lacks the item has an empty text. */
export interface CodeChange {
  readonly before: string;
  readonly after: string;
}

export interface AssumptionChange extends Assumption, Entry {
  readonly change: "added" | "restated" | "body-changed" | "moved" | "closed";
  readonly before?: Statement | undefined;
  readonly after?: Statement | undefined;
  /** Where it was, if its file, item or kind was another. */
  readonly from?: Assumption | undefined;
  /** For a restated one, the parts that differ, such as `signature` or `ensures`. */
  readonly clauses?: readonly string[] | undefined;
  /** What the statements do not show, as a clause. */
  readonly note?: string | undefined;
  /** For a rewritten body. */
  readonly code?: CodeChange | undefined;
}

export interface Reached extends Assumption {
  /** False if the link is a call that could not be resolved, or holds only for some types. */
  readonly certain: boolean;
}

export interface Redefinition extends Location {
  /** The last segment. */
  readonly name: string;
  readonly item: string;
  /** `rebound`: a name in a statement now means another definition than it did. */
  readonly change: "changed" | "rebound";
  readonly code: CodeChange;
}

export interface DefinitionChange extends Redefinition, Entry {
  readonly alters: readonly Reached[];
}

export interface NewWaiver extends Entry {
  readonly item: string;
  readonly rules: readonly string[];
  readonly reason: string;
  readonly coversFile: boolean;
}

/** The functions of one file that left verification in one way. Its place is that of the first. */
export interface Departure extends Entry {
  readonly reason: "outside-verus" | "external" | "compiled-out" | "module-dropped";
  /** The new `cfg` predicate, for code that is compiled out. */
  readonly condition?: string | undefined;
  readonly item: string;
  readonly functions: readonly string[];
}

export interface TheoremChange extends Entry {
  readonly item: string;
  /** `changed`: its own statement is the same, and something under it is not. */
  readonly change: "added" | "removed" | "unverified" | "restated" | "changed";
  readonly before?: Statement | undefined;
  readonly after?: Statement | undefined;
  readonly clauses: readonly string[];
  /** The changed definitions under its statement. */
  readonly definitions: readonly Redefinition[];
  /** The assumptions that it newly rests on, that it no longer rests on, and that stay but may claim more. */
  readonly gained: readonly Reached[];
  readonly lost: readonly Reached[];
  readonly altered: readonly Reached[];
}

/** A baseline or configuration that lets more pass. */
export interface Loosening extends Entry {
  readonly kind: "baseline" | "config";
  /** A clause. */
  readonly message: string;
  /** The entries or files concerned. */
  readonly details: readonly string[];
}

/** Each list is in the order of files and lines. */
export interface TrustDiff {
  readonly assumptions: readonly AssumptionChange[];
  readonly definitions: readonly DefinitionChange[];
  readonly waivers: readonly NewWaiver[];
  readonly settings: readonly Loosening[];
  readonly unverified: readonly Departure[];
  readonly theorems: readonly TheoremChange[];
}

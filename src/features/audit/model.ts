/** What must be read to believe some theorems. Plain data, with places in the written text. */
import type { Certainty } from "../../semantic/dependencies.js";
import type { Tier } from "../axioms/tiers.js";
import type { Statement } from "../holes/statement.js";
import type { Status, TrustSite } from "../trust/model.js";

export interface Lines {
  readonly path: string;
  readonly line: number;
  readonly endLine: number;
}

export interface Reading extends Lines {
  /** Whether it lies in what the project marks as trusted. Unset where the project marks nothing. */
  readonly trusted: boolean | undefined;
}

export interface Theorem extends Reading {
  /** In the trust graph. */
  readonly node: number;
  readonly name: string;
  readonly fullName: string;
  readonly status: Status;
  readonly statement: Statement;
}

export interface ChainStep {
  /** Such as `calls` or `may be`. */
  readonly verb: string;
  readonly name: string;
  /** Where the step is written. */
  readonly path: string;
  readonly line: number;
}

/** A shortest way from a theorem. */
export interface Chain {
  /** The theorem's full name. */
  readonly from: string;
  /** How many steps are left out between the theorem and the first that is listed. */
  readonly omitted: number;
  readonly steps: readonly ChainStep[];
}

export interface Assumption extends Reading {
  /** The site's index in the trust graph. */
  readonly id: number;
  readonly site: TrustSite;
  /** The full name of the item that holds the site. */
  readonly fullName: string;
  readonly certain: boolean;
  /** Only an axiom has one. */
  readonly tier: Tier | undefined;
  /** None where the whole project is audited and no theorem rests on the site. */
  readonly chain: Chain | undefined;
}

/** Code that a theorem may rest on, and that could not be read or expanded. */
export interface UnreadCode {
  readonly name: string;
  readonly path: string;
  readonly line: number;
  readonly chain: Chain | undefined;
}

export interface StatedDefinition extends Reading {
  readonly name: string;
  readonly fullName: string;
  /** Such as `spec fn`, `struct` or `const`. Of a function that is not a spec function, only the `contract` counts. */
  readonly kind: string;
  readonly certainty: Certainty;
  /** An `assumption` where no theorem's statement needs it as surely. */
  readonly under: "theorem" | "assumption";
  /** The full name of a theorem, assumption or other definition that names it. */
  readonly namedBy: string;
  /** As it is written, without the indentation that its lines share; or on one line, if a macro makes it. */
  readonly source: string;
  /** The same for any layout and comments. */
  readonly normalText: string;
}

/** A line counts once in a file's `lines`, whatever is on it. Blank lines and comments do not count. */
export interface FileReading {
  readonly path: string;
  readonly theorems: number;
  readonly assumptions: number;
  readonly definitions: number;
  readonly lines: number;
  /** Those of its lines that lie outside what is marked as trusted. Unset where the project marks nothing. */
  readonly untrustedLines: number | undefined;
}

export interface ReadingList {
  /** Whether no theorem was named, so that they are the project's topmost results and every site counts. */
  readonly isWholeProject: boolean;
  readonly theorems: readonly Theorem[];
  /** Certain ones first, then by weight and place. */
  readonly assumptions: readonly Assumption[];
  readonly unread: readonly UnreadCode[];
  /** By place. */
  readonly definitions: readonly StatedDefinition[];
  /** By path. */
  readonly files: readonly FileReading[];
  /** Whether the project says anywhere what it trusts. */
  readonly marksTrust: boolean;
  /** The crates whose source was not read, and that the files of the theorems' proofs and definitions name. */
  readonly outsideCrates: readonly string[];
}

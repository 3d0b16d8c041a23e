/** What every function rests on. Nodes, edges and sites refer to one another by position. */
import type { Mode } from "../../syntax/outline/model.js";
import type { Range } from "../../syntax/tokens.js";
import type { SiteRecord } from "../holes/records.js";
import type { Edges } from "./edges.js";

export const STATUSES = ["clean", "holed", "tainted", "possibly-tainted", "unverified"] as const;
export type Status = (typeof STATUSES)[number];

/**
 * Chains also pass through what is no function. A `choice` stands for all the functions that a call may mean, `unread`
 * for the files that were not read in full, and a `scope` for a module, impl or other item with a site of its own.
 * An `assumption` is one call of a wrapper for `assume`.
 */
export type NodeKind =
  "function" | "constant" | "macro" | "broadcast" | "specification" | "scope" | "assumption" | "choice" | "unread";

/** Its range is its name. */
export interface TrustNode extends Range {
  readonly kind: NodeKind;
  /** As written. */
  readonly name: string;
  /** Such as `my_crate::stack::Stack::push`. Not always unique. */
  readonly fullName: string;
  /** Empty for a choice. */
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly mode: Mode;
  readonly verified: boolean;
  /** Its own sites, of those that trust something. */
  sites: readonly number[];
}

export interface TrustSite extends SiteRecord {
  readonly path: string;
  /** The node that it belongs to. */
  readonly node: number;
}

export interface TrustGraph {
  /** Functions come first, in the order of files and lines. */
  readonly nodes: readonly TrustNode[];
  /** At most one between two nodes. */
  readonly edges: Edges;
  /** All sites, also those that trust nothing, in the order of files and lines. */
  readonly sites: readonly TrustSite[];
  /** The crates that verified code uses and whose source was not read. */
  readonly outsideCrates: readonly string[];
}

/** The part of the graph that a search needs. */
export type ChainGraph = Pick<TrustGraph, "nodes" | "edges">;

export interface Reach {
  /** How many functions certainly rest on the site, its own function included. */
  readonly certain: number;
  /** How many of those rest on it only by having a broadcast fact in scope. */
  readonly broadcastOnly: number;
  /** How many more may. */
  readonly possible: number;
  /** Set where the graph has too many sites and edges to count each site's functions. */
  readonly isEstimate: boolean;
}

export interface TrustAnalysis extends TrustGraph {
  /** By node. */
  readonly statuses: readonly Status[];
  /** By node, the first edge of a shortest chain to a site, certain if there is such a chain; or -1. */
  readonly nextEdges: readonly number[];
  /** By node, whether it is tainted, and each certain chain from it passes a `broadcast` edge. */
  readonly isBroadcastOnly: readonly boolean[];
  /** By site. */
  readonly reach: readonly Reach[];
  /** The functions in the files that were asked about. Only these count towards reach. */
  readonly functions: readonly number[];
}

/** Throws where an index leads nowhere, which only a bug can cause. */
export function at<Value>(values: ArrayLike<Value>, index: number): Value {
  const value = values[index];
  if (value === undefined) throw new RangeError(`the trust graph has no entry ${index}`);
  return value;
}

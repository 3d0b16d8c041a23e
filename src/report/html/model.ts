/** What the page's script is given. */
import type { Axiom } from "../../features/axioms/classify.js";
import type { Problem } from "../../common/problem.js";
import type { TrustEdge } from "../../features/trust/edges.js";
import type { Reach, Status, TrustNode, TrustSite } from "../../features/trust/model.js";
import type { Packed } from "./packing.js";

export interface PageNode extends TrustNode {
  readonly status: Status;
  /** Whether it is a function in the files that were asked about. */
  readonly isListed: boolean;
}

export interface PageSite extends TrustSite, Reach {
  readonly isListed: boolean;
  readonly excerpt: readonly string[];
}

export interface Folder {
  readonly path: string;
  readonly spec: number;
  readonly proof: number;
  readonly exec: number;
  readonly rust: number;
}

export type PageAxiom = Pick<Axiom, "item" | "path" | "line" | "tier" | "reason">;

export interface PageData {
  readonly title: string;
  readonly fileCount: number;
  readonly outsideCrates: readonly string[];
  readonly nodes: Packed<PageNode>;
  /** Only those that lead towards a site. */
  readonly edges: Packed<TrustEdge>;
  readonly sites: Packed<PageSite>;
  readonly folders: Packed<Folder>;
  readonly axioms: Packed<PageAxiom>;
  readonly problems: Packed<Problem>;
}

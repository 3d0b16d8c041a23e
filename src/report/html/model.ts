/** What the page's script is given. */
import type { Problem } from "../../common/problem.js";
import type { LineRange } from "../../features/audit/page-fact.js";
import type { FileReading, UnreadCode } from "../../features/audit/model.js";
import type { Axiom } from "../../features/axioms/classify.js";
import type { TrustEdge } from "../../features/trust/edges.js";
import type { Reach, Status, TrustNode, TrustSite } from "../../features/trust/model.js";
import type { Packed } from "./packing.js";

export interface PageNode extends TrustNode {
  /** Its position among the nodes. */
  readonly id: number;
  readonly status: Status;
  /** Whether it is a function in the files that were asked about. */
  readonly isListed: boolean;
}

export interface PageSite extends Omit<TrustSite, "statement">, Reach {
  /** Whether it is in the files that were asked about, or something there rests on it. */
  readonly isListed: boolean;
  /** Laid out in lines. */
  readonly statement: string;
  readonly shownLines: readonly LineRange[];
}

export interface SourceLine {
  readonly path: string;
  readonly line: number;
  readonly text: string;
}

export interface Folder {
  readonly path: string;
  readonly spec: number;
  readonly proof: number;
  readonly exec: number;
  readonly rust: number;
}

export type PageAxiom = Pick<Axiom, "item" | "path" | "line" | "tier" | "reason">;

export interface PageTheorem {
  readonly node: number;
  readonly statement: string;
  /** Its status as a phrase, such as `rests on assumptions`. */
  readonly standing: string;
}

export interface PageAssumption {
  readonly site: number;
  readonly traits: string;
}

export interface PageDefinition {
  readonly label: string;
  readonly fullName: string;
  readonly path: string;
  readonly line: number;
  readonly trusted: boolean | undefined;
  readonly traits: string;
  readonly namedBy: string;
  readonly source: string;
}

export interface PageReading {
  readonly summary: readonly string[];
  readonly theorems: Packed<PageTheorem>;
  readonly assumptions: Packed<PageAssumption>;
  readonly definitions: Packed<PageDefinition>;
  readonly files: Packed<FileReading>;
  readonly unread: Packed<Omit<UnreadCode, "chain">>;
  readonly marksTrust: boolean;
  readonly outsideCrates: readonly string[];
}

export interface PageData {
  readonly title: string;
  readonly fileCount: number;
  readonly outsideCrates: readonly string[];
  readonly nodes: Packed<Omit<PageNode, "id">>;
  /** Only those that lead towards a site. */
  readonly edges: Packed<TrustEdge>;
  readonly sites: Packed<PageSite>;
  /** The lines that any site shows, each once. */
  readonly sourceLines: Packed<SourceLine>;
  readonly folders: Packed<Folder>;
  readonly axioms: Packed<PageAxiom>;
  readonly problems: Packed<Problem>;
  readonly reading: PageReading | undefined;
}

export function folderOf(path: string): string {
  return path.includes("/") ? path.slice(0, path.lastIndexOf("/")) : ".";
}

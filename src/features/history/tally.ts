/** The figures that a history follows. */
import type { SourceFile } from "../../syntax/source-file.js";
import { LINE_CLASSES, type LineClass } from "../counts/lines/classes.js";
import { classifyLines } from "../counts/lines/classify.js";
import { findSites } from "../holes/find.js";
import { HOLE_KINDS, type SiteKind } from "../holes/site.js";

export interface FileTally {
  /** The kind of each site. */
  readonly sites: readonly SiteKind[];
  readonly lines?: Readonly<Record<LineClass, number>>;
}

export interface Tally {
  /** As `holes` counts them: all sites but axioms. */
  readonly holes: number;
  /** Of the holes. */
  readonly kinds: Readonly<Partial<Record<SiteKind, number>>>;
  readonly axioms: number;
  readonly lines: Readonly<Record<LineClass, number>>;
}

export function tallyFile(file: SourceFile): FileTally {
  return { sites: file.shared(findSites).map(({ kind }) => kind), lines: classifyLines(file).counts };
}

export function sumOf(files: readonly FileTally[]): Tally {
  const kinds: Partial<Record<SiteKind, number>> = Object.fromEntries(HOLE_KINDS.map((kind) => [kind, 0]));
  const sum = {
    holes: 0,
    kinds,
    axioms: 0,
    lines: { spec: 0, proof: 0, exec: 0, rust: 0, other: 0, comment: 0, blank: 0 },
  };
  for (const { sites, lines } of files) {
    for (const kind of sites) {
      sum[kind === "axiom" ? "axioms" : "holes"]++;
      if (kind !== "axiom") kinds[kind] = (kinds[kind] ?? 0) + 1;
    }
    if (lines) for (const lineClass of LINE_CLASSES) sum.lines[lineClass] += lines[lineClass];
  }
  return sum;
}

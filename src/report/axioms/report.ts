import type { Axiom } from "../../features/axioms/classify.js";
import type { BroadcastImport } from "../../features/axioms/imports.js";
import type { Tier } from "../../features/axioms/tiers.js";
import type { Problem } from "../../common/problem.js";

export interface AxiomsFile {
  readonly path: string;
  readonly axioms: readonly Axiom[];
  readonly imports: readonly BroadcastImport[];
}

export interface AxiomsReport {
  readonly files: readonly AxiomsFile[];
  readonly projects: ReadonlyMap<string, readonly string[]> | undefined;
  /** How many files the user's exclusions left out. */
  readonly excluded: number;
  readonly problems: readonly Problem[];
}

/** `imports` is no part of `total`. */
export type AxiomTotals = Record<Tier | "total" | "imports", number>;

export function axiomTotals(files: readonly AxiomsFile[]): AxiomTotals {
  const totals = { numeric: 0, set: 0, machine: 0, total: 0, imports: 0 };
  for (const { axioms, imports } of files) {
    for (const { tier } of axioms) totals[tier]++;
    totals.total += axioms.length;
    totals.imports += imports.length;
  }
  return totals;
}

export function totalsByProject({ files, projects }: AxiomsReport): (AxiomTotals & { path: string })[] | undefined {
  if (!projects) return undefined;
  const byPath = new Map(files.map((file) => [file.path, file]));
  return Array.from(projects, ([path, members]) => ({
    path,
    ...axiomTotals(members.flatMap((member) => byPath.get(member) ?? [])),
  }));
}
